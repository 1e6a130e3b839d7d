namespace Boxstep;

/// <summary>Solves a p-median problem by the hybrid of section 7: subgradient steps, and then boxes.</summary>
public sealed class PMedianSolver : ModelSolver
{
    private readonly NeighbourLists neighbours;

    /// <param name="problem">The problem.</param>
    /// <param name="options">The driver's options. Without a subgradient start of theirs, the model picks one.</param>
    public PMedianSolver(PMedianProblem problem, BoxstepOptions? options = null)
        : base(options)
    {
        Problem = problem ?? throw new ArgumentNullException(nameof(problem));
        neighbours = new NeighbourLists(problem);
    }

    /// <summary>The problem that is solved.</summary>
    public PMedianProblem Problem { get; }

    /// <summary>
    /// The larger the problem and its stars, the dearer a pivot, and the more a close start is worth.
    /// </summary>
    private int Steps => 100 + 6 * Problem.CustomerCount / Problem.MedianCount + Problem.CustomerCount / 4;

    /// <summary>Solves the linear program, in which a site may be partly open.</summary>
    /// <param name="start">A price for each customer, such as an earlier result's.</param>
    /// <param name="progress">Told the state after each call of the oracle.</param>
    /// <param name="cancellationToken">Ends the solve with the best solution and bound so far.</param>
    public PMedianResult Solve(
        IReadOnlyList<double>? start = null, IProgress<ModelProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using var use = Guard.Enter();
        var deadline = new Deadline(Options.TimeLimit, cancellationToken);
        var oracle = new PMedianOracle(neighbours, Problem.MedianCount, fixedCount: 0);

        // A caller who has chosen the box or a limit gets pricing alone.
        var maySwitch = Options is { FixedBox: null, PivotLimit: null, OracleCallLimit: null };
        var pricing = Options with
        {
            SubgradientStart = Options.SubgradientStart ?? new() { Steps = Steps },
            PivotLimit = maySwitch ? Problem.CustomerCount : Options.PivotLimit,
        };
        var dual = oracle.Maximize(
            Checked(start, Problem.CustomerCount), pricing, ProgressRelay.OfDual(progress), deadline);
        if (!dual.HasPoint)
            return Result(dual.Status, null, double.NegativeInfinity, null, dual.Statistics, 0);
        double[] prices = [.. dual.Point.Take(Problem.CustomerCount)];
        var isUnfinished = dual.Status is SolveStatus.IterationLimit or SolveStatus.Stalled;
        return maySwitch && isUnfinished && oracle.Best is { } plan
            ? FinishByOpenings(plan, prices, dual, oracle.Savings, progress, deadline)
            : Result(dual.Status, oracle.Best, dual.Value, prices, dual.Statistics, 0);
    }

    /// <summary>Finds the best p whole sites, and proves them best, by branch-and-bound.</summary>
    /// <param name="start">A price for each customer, such as an earlier result's.</param>
    /// <param name="progress">Told the state after each node.</param>
    /// <param name="cancellationToken">Ends the search with the best solution and bound so far.</param>
    public PMedianResult SolveInteger(
        IReadOnlyList<double>? start = null, IProgress<ModelProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using var use = Guard.Enter();
        var search = new MedianSearch(Problem, neighbours, Options);
        var prices = Checked(start, Problem.CustomerCount);
        var found = BranchAndBound.Solve(
            search, new MedianNode([], [.. Enumerable.Range(0, Problem.SiteCount)], prices),
            new BranchAndBoundOptions { Gap = Options.Gap, TimeLimit = Options.TimeLimit },
            ProgressRelay.OfSearch(progress, () => search.Statistics), cancellationToken);
        return Result(
            found.Status, found.HasSolution ? found.Solution : null, found.Bound, search.RootPrices, search.Statistics,
            found.Nodes);
    }

    /// <summary>
    /// Goes on where pricing has used up its pivots. The bound is still the Lagrangian's, at the new prices.
    /// </summary>
    private PMedianResult FinishByOpenings(
        SitePlan plan, double[] prices, BoxstepResult dual, SiteSavings savings, IProgress<ModelProgress>? progress,
        Deadline deadline)
    {
        var oracle = new OpeningsOracle(neighbours, Problem.MedianCount);
        var primal = oracle.Minimize(
            plan.Openings, prices, Options with { Gap = 0.9 * Options.Gap, SubgradientStart = null, Cutoff = null },
            ProgressRelay.To<BoxstepProgress>(progress, AfterPricing), deadline);
        if (primal.HasPoint && SitePlan.Serve(neighbours, [.. primal.Point]) is var cost && cost < plan.Cost)
            plan = new SitePlan([.. primal.Point], cost);

        var bound = dual.Value;
        if (primal.HasWeightedCuts && oracle.PricesOf(primal) is var weighted)
        {
            savings.Compute(weighted);
            (bound, prices) = savings.Bound > bound ? (savings.Bound, weighted) : (bound, prices);
        }
        return Result(primal.Status, plan, bound, prices, dual.Statistics.Plus(primal.Statistics), 0);

        ModelProgress AfterPricing(BoxstepProgress state) =>
            ProgressRelay.Translate(state, Math.Min(dual.Bound, state.Value), Math.Max(dual.Value, state.Bound)) with
            {
                OracleCalls = dual.Statistics.OracleCalls + state.OracleCalls,
                Boxes = dual.Statistics.Boxes + state.Boxes,
            };
    }

    private PMedianResult Result(
        SolveStatus status, SitePlan? plan, double bound, double[]? prices, BoxstepStatistics statistics, long nodes)
    {
        var shares = new List<PMedianAssignment>(Problem.CustomerCount);
        if (plan is not null)
            SitePlan.Serve(neighbours, plan.Openings, shares);

        // The driver's proof and the recovered solution have to agree.
        var gap = 1.01 * Math.Max(Options.GapAt(bound), 1e-9 * Math.Abs(bound));
        if (status == SolveStatus.Optimal && !(plan?.Cost - bound <= gap))
            status = SolveStatus.Stalled;
        var work = new ModelStatistics(statistics) { Nodes = nodes };
        return new PMedianResult(status, prices is null ? null : plan, shares, bound, prices, work);
    }
}
