using System.CommandLine;

namespace Boxstep.Cli;

/// <summary><c>boxstep mip</c>: a program with integer variables, from an MPS or LP file.</summary>
internal sealed class MipVerb : Verb
{
    private readonly Argument<string> file;

    public MipVerb()
        : base(
            "mip", "Solve a linear program with its integer variables",
            Takes.Search | Takes.Changes | Takes.StartFrom | Takes.Export | Takes.Conflict,
            "mip batches.lp --solution plan.csv",
            "mip batches.lp --gap 1e-3 --time-limit 60") =>
        file = AddFile("FILE", "An MPS or CPLEX LP file");

    public override Answer Run(Invocation run)
    {
        var program = ProgramFile.Read(run.Source(file));
        run.Export(() => program);
        var names = new ProgramNames(program);
        string[] columns = [.. program.Variables.Select(variable => names[variable])];
        string[] rows = [.. program.Constraints.Select(constraint => names[constraint])];
        var script = run.Changes is { } changes ? ChangeScript.ForProgram(changes, columns, rows) : null;
        var start = run.ReadStart()?.Numbers("variables", "value", columns.Length, j => columns[j], double.NaN);
        return run.Solve(() => new MipJob(script is null ? program : program.Clone(), start, run), script);
    }
}
