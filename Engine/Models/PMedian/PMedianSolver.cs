namespace Boxstep;

/// <summary>Solves a p-median problem by the hybrid of section 7: subgradient steps, and then boxes.</summary>
public sealed class PMedianSolver : ModelSolver<IReadOnlyList<double>, PMedianResult>
{
    private readonly NeighbourLists neighbours;
    private KeptSites? kept;
    private double[]? lastPrices;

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

    /// <summary>Solves the linear program, in which a site may be partly open.</summary>
    /// <param name="start">A price for each customer; by default, those of this solver's last result.</param>
    /// <param name="progress">Told the state after each call of the oracle.</param>
    /// <param name="cancellationToken">Ends the solve with the best solution and bound so far.</param>
    /// <exception cref="ArgumentException">The start is not a finite number for each customer.</exception>
    public PMedianResult Solve(
        IReadOnlyList<double>? start = null, IProgress<ModelProgress>? progress = null,
        CancellationToken cancellationToken = default) => Record(Run, start, progress, cancellationToken);

    private protected override PMedianResult Run(
        IReadOnlyList<double>? start, IProgress<ModelProgress>? progress, CancellationToken cancellationToken)
    {
        var prices = Checked(start, Problem.CustomerCount) ?? lastPrices;
        if (Problem.KeptSites.Count > 0)
            return SolveKeeping(rest => rest.Solve(prices, progress, cancellationToken));
        var deadline = new Deadline(Options.TimeLimit, cancellationToken, Options.TimeProvider);
        var relaxation = new MedianRelaxation(neighbours, Problem.MedianCount, fixedCount: 0);
        return Result(relaxation.Solve(prices, ScaledOptions(), progress, deadline), nodes: 0);
    }

    /// <summary>Finds the best p whole sites, and proves them best, by branch-and-bound.</summary>
    /// <param name="start">A price for each customer; by default, those of this solver's last result.</param>
    /// <param name="progress">Told the state after each node, or each round of nodes.</param>
    /// <param name="cancellationToken">Ends the search with the best solution and bound so far.</param>
    /// <exception cref="ArgumentException">The start is not a finite number for each customer.</exception>
    public PMedianResult SolveInteger(
        IReadOnlyList<double>? start = null, IProgress<ModelProgress>? progress = null,
        CancellationToken cancellationToken = default) => Record(Search, start, progress, cancellationToken);

    /// <summary>Runs <see cref="SolveInteger"/> on a thread of the pool. A cancelled search is a status.</summary>
    public Task<PMedianResult> SolveIntegerAsync(
        IReadOnlyList<double>? start = null, IProgress<ModelProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Task.Run(() => SolveInteger(start, progress, cancellationToken), CancellationToken.None);

    private PMedianResult Search(
        IReadOnlyList<double>? start, IProgress<ModelProgress>? progress, CancellationToken cancellationToken)
    {
        var prices = Checked(start, Problem.CustomerCount) ?? lastPrices;
        if (Problem.KeptSites.Count > 0)
            return SolveKeeping(rest => rest.SolveInteger(prices, progress, cancellationToken));
        var options = ScaledOptions();
        var search = new MedianSearch(Problem, neighbours, options);
        var found = BranchAndBound.Search(
            search, new MedianNode([], [.. Enumerable.Range(0, Problem.SiteCount)], prices),
            BranchAndBoundOptions.Of(options, options.TimeLimit),
            ProgressRelay.OfSearch(progress, () => search.Statistics), cancellationToken);
        var plan = found.HasSolution ? found.Solution : null;
        var outcome = new RelaxedPlan(found.Status, plan, found.Bound, search.RootPrices, search.Statistics);
        if (found.Status == SolveStatus.Optimal && !PlanCheck.Passes(neighbours, Problem.MedianCount, outcome, options))
            outcome = outcome with { Status = SolveStatus.Stalled };
        return Result(outcome, found.Nodes);
    }

    private PMedianResult SolveKeeping(Func<PMedianSolver, PMedianResult> solve)
    {
        var (outcome, work) = (kept ??= new KeptSites(Problem)).Solve(neighbours, Options, solve);
        if (outcome.Status == SolveStatus.Optimal
            && !PlanCheck.Passes(neighbours, Problem.MedianCount, outcome, ScaledOptions()))
            outcome = outcome with { Status = SolveStatus.Stalled };
        return Result(outcome, work);
    }

    /// <summary>Only each customer's two nearest sites tell the unit of money, since the rest may be barred.</summary>
    private BoxstepOptions ScaledOptions() => OrdinaryCosts.Scale(Options,
    [
        .. Enumerable.Range(0, 2 * Problem.CustomerCount)
            .Select(k => neighbours.At(k / 2, Math.Min(k % 2, Problem.SiteCount - 1)).Cost),
    ]);

    private PMedianResult Result(RelaxedPlan outcome, long nodes) =>
        Result(outcome, new ModelStatistics(outcome.Work) { Nodes = nodes });

    private PMedianResult Result(RelaxedPlan outcome, ModelStatistics statistics)
    {
        var (status, plan, bound, prices, _) = outcome;
        lastPrices = prices ?? lastPrices;
        var shares = new List<PMedianAssignment>(Problem.CustomerCount);
        if (plan is not null)
            SitePlan.Serve(neighbours, plan.Openings, shares);
        return new(status, prices is null ? null : plan, shares, bound, prices?.AsReadOnly(), statistics);
    }
}
