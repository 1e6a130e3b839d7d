namespace Boxstep.Cli;

/// <summary>A linear program solved by decomposition, with its changes and its answer.</summary>
/// <param name="isCoupling">Which rows couple the blocks, in the program's order.</param>
/// <param name="start">A price for each row, in the same order; null to start at zero.</param>
internal sealed class DantzigWolfeJob(LinearProgram program, bool[] isCoupling, double[]? start, Invocation run)
    : ProgramJob(program)
{
    private DantzigWolfeSolver solver = null!;
    private DantzigWolfeResult result = null!;

    private double? Objective => result.HasSolution && result.Status != SolveStatus.Unbounded ? result.Objective : null;

    private long Pivots => result.Statistics.Pivots + result.BlockPivots;

    public override void Solve()
    {
        solver = new DantzigWolfeSolver(Model, Rows.Where((_, i) => isCoupling[i]), run.DriverOptions);
        result = solver.Solve(start is null ? null : Rows.Zip(start).ToDictionary(), run.Progress, run.Token);
    }

    public override Answer Describe() => new(result.Status, result.Statistics)
    {
        Problem = $"{Size}; {Summary.Count(result.BlockCount, "block")}, "
            + Summary.Count(isCoupling.Count(true), "coupling row"),
        Objective = Objective,
        Bound = double.IsFinite(result.Bound) ? result.Bound : null,
        Pivots = Pivots,
        Tables = Tables,
    };

    public override Resolve SolveAgain()
    {
        result = solver.Solve(cancellationToken: run.Token);
        return new Resolve(result.Status, Objective, Pivots);
    }

    private SolutionTable[] Tables()
    {
        var (variables, constraints) = EmptyTables();
        if (result.HasSolution)
        {
            variables.Add("value", j => result.Value(Columns[j]));
            constraints.Add("value", i => result.Activity(Rows[i]));
        }

        switch (result.Status)
        {
            case SolveStatus.Optimal:
                variables.Add("reducedCost", j => result.ReducedCost(Columns[j]));
                constraints.Add("dual", i => result.Dual(Rows[i]));
                break;
            case SolveStatus.Unbounded:
                variables.Add("ray", j => result.UnboundedRay(Columns[j]));
                break;
            case SolveStatus.Infeasible:
                constraints.Add("ray", i => result.FarkasRay(Rows[i]));
                break;
            case var _ when result.HasPrices:
                constraints.Add("dual", i => result.Prices.GetValueOrDefault(Rows[i], double.NaN));
                break;
        }
        return [variables, constraints];
    }
}
