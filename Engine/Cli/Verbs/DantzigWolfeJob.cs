namespace Boxstep.Cli;

/// <summary>A linear program solved by decomposition, with its changes and its answer.</summary>
/// <param name="isCoupling">Which rows couple the blocks, in the program's order.</param>
/// <param name="start">A price for each row, in the same order; null to start at zero.</param>
internal sealed class DantzigWolfeJob(LinearProgram program, bool[] isCoupling, double[]? start, Invocation run)
    : ProgramJob(program)
{
    private DantzigWolfeSolver solver = null!;
    private DantzigWolfeResult result = null!;

    public override void Solve()
    {
        solver = new DantzigWolfeSolver(Model, Rows.Where((_, i) => isCoupling[i]), run.DriverOptions);
        result = solver.Solve(start is null ? null : Rows.Zip(start).ToDictionary(), run.Progress, run.Token);
    }

    public override Answer Describe() => (Answer.Of(result) with
    {
        Problem = $"{Size}; {Summary.Count(result.BlockCount, "block")}, "
            + Summary.Count(isCoupling.Count(true), "coupling row"),
        Tables = Tables,
    })
    .WithConflict(run, limit => new SimplexSolver(Model, new() { TimeLimit = limit }).FindConflict(run.Token))
    .WithRay(Columns, result.UnboundedRay);

    public override Resolve SolveAgain()
    {
        result = solver.Solve(cancellationToken: run.Token);
        return Resolve.Of(result);
    }

    private SolutionTable[] Tables()
    {
        var (variables, constraints) = Tabulate(
            result.Status, result.HasSolution, new(result.Value, result.ReducedCost, result.UnboundedRay),
            new(result.Activity, result.Dual, result.FarkasRay));
        if (result.Status != SolveStatus.Optimal && result.HasPrices)
            constraints.Add("dual", i => result.Prices.GetValueOrDefault(Rows[i], double.NaN));
        return [variables, constraints];
    }
}
