using System.CommandLine;

namespace Boxstep.Cli;

/// <summary><c>boxstep lp</c>: a linear program from an MPS or LP file.</summary>
internal sealed class LpVerb : Verb
{
    private readonly Argument<string> file;
    private readonly Option<string?> method;
    private readonly Option<bool> noPresolve;

    public LpVerb()
        : base(
            "lp", "Solve a linear program", Takes.Changes | Takes.StartFrom | Takes.Export,
            "lp workshop.lp --solution plan.csv",
            "lp workshop.lp --changes workshop-changes.txt")
    {
        file = AddFile("FILE", "An MPS or CPLEX LP file");
        method = Add(Options.Choice("--method", "The simplex method [default: chosen by the model]", "primal", "dual"));
        noPresolve = Add(new Option<bool>("--no-presolve") { Description = "Solve the model as it is written" });
    }

    public override Answer Run(Invocation run)
    {
        var program = ProgramFile.Read(run.Source(file));
        run.Export(() => program);
        var names = new ProgramNames(program);
        string[] columns = [.. program.Variables.Select(variable => names[variable])];
        string[] rows = [.. program.Constraints.Select(constraint => names[constraint])];
        var script = run.Changes is { } changes ? ChangeScript.ForProgram(changes, columns, rows) : null;
        var start = run.ReadStart() is { } saved ? SimplexJob.ReadBasis(saved, columns, rows) : null;
        var options = new SimplexOptions
        {
            TimeLimit = run.TimeLimit,
            Presolve = !run.Get(noPresolve),
            Method = run.Get(method) switch
            {
                "primal" => SimplexMethod.Primal,
                "dual" => SimplexMethod.Dual,
                _ => SimplexMethod.Automatic,
            },
        };
        return run.Solve(
            () => new SimplexJob(script is null ? program : Copy(program), options, start, run.Token), script);
    }

    private static LinearProgram Copy(LinearProgram program)
    {
        var copy = new LinearProgram(program.Sense) { ObjectiveConstant = program.ObjectiveConstant };
        var rows = program.Constraints.ToDictionary(
            row => row, row => copy.AddConstraint(program.GetLower(row), program.GetUpper(row), program.GetName(row)));
        foreach (var variable in program.Variables)
        {
            var entries = program.GetColumn(variable);
            copy.AddVariable(
                program.GetCost(variable), program.GetLower(variable), program.GetUpper(variable),
                Array.ConvertAll(entries, entry => rows[entry.Constraint]),
                Array.ConvertAll(entries, entry => entry.Coefficient), program.GetName(variable));
        }
        return copy;
    }
}
