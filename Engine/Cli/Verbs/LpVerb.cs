using System.CommandLine;

namespace Boxstep.Cli;

/// <summary><c>boxstep lp</c>: a linear program from an MPS or LP file.</summary>
internal sealed class LpVerb : Verb
{
    private readonly Argument<string> file;
    private readonly Option<string?> dec;
    private readonly Option<string?> method;
    private readonly Option<bool> noPresolve;
    private readonly Option<bool> ranging;

    public LpVerb()
        : base(
            "lp", "Solve a linear program",
            Takes.Driver | Takes.Changes | Takes.StartFrom | Takes.Export | Takes.Conflict,
            "lp workshop.lp --solution plan.csv",
            "lp workshop.lp --changes workshop-changes.txt",
            "lp plants.lp --dec plants.dec")
    {
        file = AddFile("FILE", "An MPS or CPLEX LP file");
        dec = AddInput("--dec", "Solve by Dantzig-Wolfe decomposition, with the blocks of this .dec file");
        method = Add(Options.Choice("--method", "The simplex method [default: chosen by the model]", "primal", "dual"));
        noPresolve = Add(new Option<bool>("--no-presolve") { Description = "Solve the model as it is written" });
        ranging = Add(
            new Option<bool>("--ranging") { Description = "Add ranges of costs and right-hand sides to --solution" });
    }

    public override Answer Run(Invocation run)
    {
        if (run.Get(dec) is null)
            run.RefuseDriverOptions("without --dec");
        else if (run.Get(method) is not null || run.Get(noPresolve))
            throw new UsageException("--method and --no-presolve have no meaning with --dec");
        if (run.Get(ranging) && (run.Get(dec) is not null || run.Get(Common.Solution) is null))
            throw new UsageException("--ranging needs --solution, and has no meaning with --dec");

        var program = ProgramFile.ReadRelaxation(run.Source(file), out var relaxedCount);
        run.RelaxedCount = relaxedCount;
        var couplingRows = run.Source(dec) is { } blocks ? DecFile.Read(blocks, program).ToHashSet() : null;
        run.Export(() => program);
        var names = new ProgramNames(program);
        string[] columns = [.. program.Variables.Select(variable => names[variable])];
        string[] rows = [.. program.Constraints.Select(constraint => names[constraint])];
        var script = run.Changes is { } changes ? ChangeScript.ForProgram(changes, columns, rows) : null;
        var saved = run.ReadStart();
        LinearProgram Fresh() => script is null ? program : program.Clone();

        if (couplingRows is null)
        {
            var basis = saved is null ? null : SimplexJob.ReadBasis(saved, columns, rows);
            return run.Solve(
                () => new SimplexJob(Fresh(), SimplexOptionsOf(run), basis, run) { HasRanging = run.Get(ranging) },
                script);
        }
        bool[] isCoupling = [.. program.Constraints.Select(couplingRows.Contains)];
        var prices = saved?.Numbers("constraints", "dual", rows.Length, i => rows[i]);
        return run.Solve(() => new DantzigWolfeJob(Fresh(), isCoupling, prices, run), script);
    }

    private SimplexOptions SimplexOptionsOf(Invocation run) => new()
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
}
