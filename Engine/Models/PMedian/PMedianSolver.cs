namespace Boxstep;

/// <summary>Solves a p-median problem by the hybrid of section 7: subgradient steps, and then boxes.</summary>
public sealed class PMedianSolver
{
    private readonly PMedianProblem problem;
    private readonly NeighbourLists neighbours;
    private readonly BoxstepOptions options;
    private readonly UseGuard guard = new();

    /// <param name="problem">The problem.</param>
    /// <param name="options">The driver's options. Without a subgradient start of theirs, the model picks one.</param>
    public PMedianSolver(PMedianProblem problem, BoxstepOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        this.problem = problem;
        this.options = options ?? new BoxstepOptions();
        neighbours = new NeighbourLists(problem);
    }

    /// <summary>Solves the linear program, in which a site may be partly open.</summary>
    /// <param name="start">A price for each customer, such as an earlier result's.</param>
    /// <param name="progress">Told the state after each call of the oracle.</param>
    /// <param name="cancellationToken">Ends the solve with the best solution and bound so far.</param>
    public PMedianResult Solve(
        IReadOnlyList<double>? start = null, IProgress<BoxstepProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using var use = guard.Enter();
        var oracle = new PMedianOracle(neighbours, problem.MedianCount, fixedCount: 0);
        var dual = oracle.Maximize(
            Checked(start), options with { SubgradientStart = options.SubgradientStart ?? new() { Steps = 2000 } },
            progress, new Deadline(options.TimeLimit, cancellationToken));
        return dual.HasPoint
            ? Result(dual.Status, oracle.Best, dual.Value, [.. dual.Point.Take(problem.CustomerCount)], dual.Statistics, 0)
            : Result(dual.Status, null, double.NegativeInfinity, null, dual.Statistics, 0);
    }

    /// <summary>Finds the best p whole sites, and proves them best, by branch-and-bound.</summary>
    /// <param name="start">A price for each customer, such as an earlier result's.</param>
    /// <param name="progress">
    /// Told the state after each node: its value is the rising bound, and its bound the best cost so far.
    /// </param>
    /// <param name="cancellationToken">Ends the search with the best solution and bound so far.</param>
    public PMedianResult SolveInteger(
        IReadOnlyList<double>? start = null, IProgress<BoxstepProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using var use = guard.Enter();
        var search = new MedianSearch(problem, neighbours, options);
        var found = BranchAndBound.Solve(
            search, new MedianNode([], [.. Enumerable.Range(0, problem.SiteCount)], Checked(start)),
            new BranchAndBoundOptions { Gap = options.Gap, TimeLimit = options.TimeLimit },
            SearchProgress.For(progress, () => search.Statistics), cancellationToken);
        return Result(
            found.Status, found.HasSolution ? found.Solution : null, found.Bound, search.RootPrices, search.Statistics,
            found.Nodes);
    }

    private double[]? Checked(IReadOnlyList<double>? start) =>
        start is null ? null
        : start.Count == problem.CustomerCount && start.All(price => Math.Abs(price) <= 1e100) ? [.. start]
        : throw new ArgumentException($"The start must be {problem.CustomerCount} finite prices.", nameof(start));

    private PMedianResult Result(
        SolveStatus status, SitePlan? plan, double bound, double[]? prices, BoxstepStatistics statistics, long nodes)
    {
        var shares = new List<PMedianAssignment>(problem.CustomerCount);
        if (plan is not null)
            SitePlan.Serve(neighbours, plan.Openings, shares);

        // The driver's proof and the recovered solution have to agree.
        if (status == SolveStatus.Optimal && !(plan?.Cost - bound <= 1.01 * Math.Max(options.GapAt(bound), 1e-9 * Math.Abs(bound))))
            status = SolveStatus.Stalled;
        return new PMedianResult(status, plan, shares, bound, prices, statistics, nodes);
    }
}
