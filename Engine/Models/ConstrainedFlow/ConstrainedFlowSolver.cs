namespace Boxstep;

/// <summary>
/// Solves a <see cref="ConstrainedFlowProblem"/> by BOXSTEP over a network that re-optimises, and its yes-or-no arcs
/// by branch-and-bound. After edits of the problem it goes on from its last point and flow.
/// </summary>
public sealed class ConstrainedFlowSolver : ModelSolver<IReadOnlyList<double>, ConstrainedFlowResult>
{
    private FlowSolver? working;
    private ConstrainedFlowResult? last;

    /// <summary>Makes a solver that follows the problem's edits.</summary>
    public ConstrainedFlowSolver(ConstrainedFlowProblem problem, BoxstepOptions? options = null)
        : base(options) => Problem = problem ?? throw new ArgumentNullException(nameof(problem));

    /// <summary>The problem that is solved.</summary>
    public ConstrainedFlowProblem Problem { get; }

    /// <summary>Whether the next solve decomposes by price or by resource.</summary>
    public DecompositionDirection Direction { get; set => field = OptionCheck.Defined(value); }

    /// <summary>The next solve's algorithm for the networks.</summary>
    public FlowMethod Method { get; set => field = OptionCheck.Defined(value); }

    /// <summary>
    /// Whether a node of the search starts where its parent ended. Turned off only to measure the gain.
    /// </summary>
    internal bool WarmNodes { get; init; } = true;

    /// <summary>Finds a feasible flow of least cost, and a bound that proves it.</summary>
    /// <param name="start">
    /// The <see cref="ConstrainedFlowResult.Point"/> of a related solve in the same direction, around which a small box
    /// is put; by default, this solver's last.
    /// </param>
    /// <param name="progress">
    /// Told the state after each call of the oracle; with charges, as the search goes on.
    /// </param>
    /// <param name="cancellationToken">Ends the solve with the best flow and bound so far.</param>
    /// <exception cref="ArgumentException">The start has the wrong length, or a number that is not finite.</exception>
    /// <exception cref="InvalidOperationException">
    /// The direction is by resource and an amount is negative, or an arc with a charge has a negative lower bound.
    /// </exception>
    public ConstrainedFlowResult Solve(
        IReadOnlyList<double>? start = null, IProgress<ModelProgress>? progress = null,
        CancellationToken cancellationToken = default) => Record(Run, start, progress, cancellationToken);

    private protected override ConstrainedFlowResult Run(
        IReadOnlyList<double>? start, IProgress<ModelProgress>? progress, CancellationToken cancellationToken)
    {
        var deadline = new Deadline(Options.TimeLimit, cancellationToken, Options.TimeProvider);
        var side = new SideArcs(Problem);
        if (Objection(side, Direction) is { } objection)
            throw new InvalidOperationException($"This problem cannot be solved: {objection}.");
        var direction = DirectionFor(side, Direction);
        var dimension = direction == DecompositionDirection.Price ? side.Rows.Length : side.ConstrainedCount;
        start = Checked(start, dimension);
        if (last?.Direction == direction && last.HasPoint && last.Point.Count == dimension)
            start ??= last.Point;
        return last = Solve(side, direction, start, progress, deadline);
    }

    /// <summary>Why the problem cannot be solved in a direction; null if it can.</summary>
    internal static string? Objection(SideArcs side, DecompositionDirection direction) =>
        direction == DecompositionDirection.Resource && side.HasNegativeAmount
            ? "an arc uses a negative amount of a resource, which no capacity can express, so go by price"
            : side.Charges.Where((charge, place) => charge > 0 && side.Lowers[place] < 0).Any()
                ? "an arc with a charge has a negative lower bound, so give its other direction an arc of its own"
                : null;

    /// <summary>The calls of the oracle go with the number of coordinates, so the direction with fewer wins.</summary>
    internal static DecompositionDirection DirectionFor(SideArcs side, DecompositionDirection wanted) =>
        wanted != DecompositionDirection.Automatic ? wanted
        : side.HasNegativeAmount || side.ConstrainedCount > side.Rows.Length ? DecompositionDirection.Price
        : DecompositionDirection.Resource;

    private ConstrainedFlowResult Solve(
        SideArcs side, DecompositionDirection direction, IReadOnlyList<double>? point,
        IProgress<ModelProgress>? progress, Deadline deadline)
    {
        var solver = FollowNetwork();
        var pivotsBefore = solver.Pivots;
        FlowDecomposition decomposition = direction == DecompositionDirection.Price
            ? new PriceDirection(Problem.Network, side, solver)
            : new ResourceDirection(Problem.Network, side, solver);
        var start = point is null ? null : new RelaxedFlow(SolveStatus.Optimal) { Point = point };
        var options = OrdinaryCosts.Scale(
            Options, [.. Problem.Network.Costs.AsSpan(0, Problem.Network.ArcCount), .. side.Charges]);
        var (outcome, more) = Problem.ChargeCount == 0
            ? (decomposition.Confirm(decomposition.Relax(options, start, deadline, progress), options),
                new SearchWork(0, new(), 0, false))
            : Search(decomposition, options, start, progress, deadline);

        if (outcome.Status == SolveStatus.Unbounded)
        {
            // A ray proves nothing unless some flow is feasible.
            var verdict = PriceDirection.FindFeasibility(decomposition, deadline);
            outcome = new RelaxedFlow(verdict == SolveStatus.Optimal ? SolveStatus.Unbounded : verdict);
        }
        var statistics = new ModelStatistics(decomposition.Statistics.Plus(more.Driver))
        {
            SubproblemPivots = solver.Pivots - pivotsBefore + (decomposition.WholePivots ?? 0) + more.Pivots,
            SolvedWhole = decomposition.WholePivots is not null || more.SolvedWhole,
            Nodes = more.Nodes,
        };
        if (outcome.Flow?.WriteOut(Problem.Network) is not { } flows)
            return new ConstrainedFlowResult(direction, outcome, null, statistics);

        // The search has had each node's flow checked, but not yet against its own bound.
        var onSideArcs = Array.ConvertAll(side.Arcs, arc => flows[arc]);
        var check = decomposition.Check.Show(flows, side.ChargesDue(onSideArcs), outcome.Prices, options.ValueScale);
        check.AddBound(outcome.Bound);
        if (more.Nodes > 0 && outcome.Status == SolveStatus.Optimal && !check.Passes(options.CheckedGap))
            outcome = outcome with { Status = SolveStatus.Stalled };
        var uses = Array.ConvertAll(side.Rows, row => row.Use(onSideArcs));
        return new ConstrainedFlowResult(direction, outcome, (flows, uses, check.Objective), statistics)
        {
            Mark = Problem.Network.Mark,
            PricedOptimum = outcome.Prices is { } prices ? PricedNetwork.Optimum(Problem.Network, side, prices) : null,
        };
    }

    private (RelaxedFlow Outcome, SearchWork Work) Search(
        FlowDecomposition decomposition, BoxstepOptions options, RelaxedFlow? start, IProgress<ModelProgress>? progress,
        Deadline deadline)
    {
        var most = ImpliedCapacities.Of(Problem.Network);
        var capacities = Array.ConvertAll(decomposition.Side.Arcs, arc => most[arc]);
        var search = new FixedChargeSearch(decomposition, capacities, options, WarmNodes);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token);
        var handOver = new FixedChargeHandOver(
            Problem, stop, ProgressRelay.OfSearch(progress, () => search.Statistics));
        var found = BranchAndBound.Search(
            search, search.FirstNode(start), BranchAndBoundOptions.Of(options, deadline.Remaining), handOver,
            stop.Token);

        var isHandedOver = handOver.IsDue && found.Status == SolveStatus.Canceled;
        var outcome = search.Root is { Status: SolveStatus.Unbounded } unbounded ? unbounded
            : isHandedOver ? handOver.Finish(found, decomposition.Side, capacities, options, deadline)
            : new RelaxedFlow(found.Status, found.Bound) { Flow = found.HasSolution ? found.Solution : null };
        var second = search.Second;
        var work = new SearchWork(
            found.Nodes + handOver.Statistics.Nodes, second?.Statistics ?? new(),
            (second?.NetworkPivots ?? 0) + (second?.WholePivots ?? 0) + handOver.Statistics.Pivots,
            isHandedOver || second?.WholePivots is not null);
        return (outcome with { Point = search.Root?.Point }, work);
    }

    /// <summary>The solver of the subproblem's own network, which has the problem's present data.</summary>
    private FlowSolver FollowNetwork()
    {
        working?.Network.CatchUpWith(Problem.Network);
        working ??= new FlowSolver(Problem.Network.Clone());
        working.Options = new FlowOptions { Method = Method };
        return working;
    }

    /// <summary>The nodes of a search, and the work that it did outside the first decomposition.</summary>
    private sealed record SearchWork(long Nodes, BoxstepStatistics Driver, long Pivots, bool SolvedWhole);
}
