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

    /// <summary>
    /// The larger the problem and its stars, the dearer a pivot, and the more a close start is worth.
    /// </summary>
    private int Steps => 100 + 6 * problem.CustomerCount / problem.MedianCount + problem.CustomerCount / 4;

    /// <summary>Solves the linear program, in which a site may be partly open.</summary>
    /// <param name="start">A price for each customer, such as an earlier result's.</param>
    /// <param name="progress">Told the state after each call of the oracle.</param>
    /// <param name="cancellationToken">Ends the solve with the best solution and bound so far.</param>
    public PMedianResult Solve(
        IReadOnlyList<double>? start = null, IProgress<BoxstepProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using var use = guard.Enter();
        var deadline = new Deadline(options.TimeLimit, cancellationToken);
        var oracle = new PMedianOracle(neighbours, problem.MedianCount, fixedCount: 0);

        // A caller who has chosen the box or a limit gets pricing alone.
        var maySwitch = options is { FixedBox: null, PivotLimit: null, OracleCallLimit: int.MaxValue };
        var pricing = options with
        {
            SubgradientStart = options.SubgradientStart ?? new() { Steps = Steps },
            PivotLimit = maySwitch ? problem.CustomerCount : options.PivotLimit,
        };
        var dual = oracle.Maximize(Checked(start), pricing, progress, deadline);
        if (!dual.HasPoint)
            return Result(dual.Status, null, double.NegativeInfinity, null, dual.Statistics, 0);
        double[] prices = [.. dual.Point.Take(problem.CustomerCount)];
        var isUnfinished = dual.Status is SolveStatus.IterationLimit or SolveStatus.Stalled;
        return maySwitch && isUnfinished && oracle.Best is { } plan
            ? FinishByOpenings(plan, prices, dual, oracle.Savings, progress, deadline)
            : Result(dual.Status, oracle.Best, dual.Value, prices, dual.Statistics, 0);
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

    /// <summary>
    /// Goes on where pricing has used up its pivots. The bound is still the Lagrangian's, at the new prices.
    /// </summary>
    private PMedianResult FinishByOpenings(
        SitePlan plan, double[] prices, BoxstepResult dual, SiteSavings savings, IProgress<BoxstepProgress>? progress,
        Deadline deadline)
    {
        var oracle = new OpeningsOracle(neighbours, problem.MedianCount);
        var primal = oracle.Minimize(
            plan.Openings, prices, options with { Gap = 0.9 * options.Gap, SubgradientStart = null, Cutoff = null },
            progress is null ? null : new SecondPhaseProgress(progress, dual), deadline);
        if (primal.HasPoint && SitePlan.Serve(neighbours, [.. primal.Point]) is var cost && cost < plan.Cost)
            plan = new SitePlan([.. primal.Point], cost);

        var bound = dual.Value;
        if (primal.HasWeightedCuts && oracle.PricesOf(primal) is var weighted)
        {
            savings.Compute(weighted);
            (bound, prices) = savings.Bound > bound ? (savings.Bound, weighted) : (bound, prices);
        }
        return Result(primal.Status, plan, bound, prices, dual.Statistics.Plus(primal.Statistics), 0);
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
        var gap = 1.01 * Math.Max(options.GapAt(bound), 1e-9 * Math.Abs(bound));
        if (status == SolveStatus.Optimal && !(plan?.Cost - bound <= gap))
            status = SolveStatus.Stalled;
        return new PMedianResult(status, plan, shares, bound, prices, statistics, nodes);
    }

    /// <summary>Tells the minimisation over the openings as more of the rising Lagrangian.</summary>
    private sealed class SecondPhaseProgress(IProgress<BoxstepProgress> target, BoxstepResult first)
        : IProgress<BoxstepProgress>
    {
        public void Report(BoxstepProgress value) => target.Report(value with
        {
            Value = Math.Max(first.Value, value.Bound),
            CenterValue = Math.Max(first.Value, value.Bound),
            Bound = Math.Min(first.Bound, value.Value),
            OracleCalls = first.Statistics.OracleCalls + value.OracleCalls,
            Boxes = first.Statistics.Boxes + value.Boxes,
        });
    }
}
