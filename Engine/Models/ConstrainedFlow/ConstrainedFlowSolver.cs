namespace Boxstep;

/// <summary>
/// Solves a <see cref="ConstrainedFlowProblem"/> by BOXSTEP over a network that re-optimises, and its yes-or-no arcs
/// by branch-and-bound. After edits of the problem it goes on from its last point and flow. One solver serves one call
/// at a time.
/// </summary>
public sealed class ConstrainedFlowSolver
{
    private readonly UseGuard guard = new();
    private readonly ConstrainedFlowProblem problem;
    private readonly ConstrainedFlowOptions options;
    private (FlowNetwork Network, FlowSolver Solver)? working;
    private ConstrainedFlowResult? last;

    /// <summary>Makes a solver that follows the problem's edits.</summary>
    public ConstrainedFlowSolver(ConstrainedFlowProblem problem, ConstrainedFlowOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        this.problem = problem;
        this.options = options ?? new ConstrainedFlowOptions();
    }

    /// <summary>Finds a feasible flow of least cost, and a bound that proves it.</summary>
    /// <param name="start">
    /// The <see cref="ConstrainedFlowResult.Point"/> of a related solve in the same direction, around which a small box
    /// is put; by default, this solver's last.
    /// </param>
    /// <param name="progress">Told the driver's state after each call; in a search, only at the root.</param>
    /// <param name="cancellationToken">Ends the solve with the best flow and bound so far.</param>
    /// <exception cref="ArgumentException">The start has the wrong length, or a number that is not finite.</exception>
    /// <exception cref="InvalidOperationException">
    /// The direction is by resource and an amount is negative, or an arc with a charge has a negative lower bound.
    /// </exception>
    public ConstrainedFlowResult Solve(IReadOnlyList<double>? start = null, IProgress<BoxstepProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using var use = guard.Enter();
        var deadline = new Deadline(options.Driver.TimeLimit, cancellationToken);
        var side = new SideArcs(problem);
        if (Objection(side, options.Direction) is { } objection)
            throw new InvalidOperationException($"This problem cannot be solved: {objection}.");
        var direction = DirectionFor(side, options.Direction);
        var dimension = direction == FlowDirection.Price ? side.Rows.Length : side.ConstrainedCount;
        if (start is not null && (start.Count != dimension || !start.All(double.IsFinite)))
            throw new ArgumentException($"The start must be {dimension} finite numbers.", nameof(start));
        if (last?.Direction == direction && last.BestPoint?.Count == dimension)
            start ??= last.BestPoint;
        return last = Solve(side, direction, start, progress, deadline);
    }

    /// <summary>Why the problem cannot be solved in a direction; null if it can.</summary>
    internal static string? Objection(SideArcs side, FlowDirection direction) =>
        direction == FlowDirection.Resource && side.HasNegativeAmount
            ? "an arc uses a negative amount of a resource, which no capacity can express, so go by price"
            : side.Charges.Where((charge, place) => charge > 0 && side.Lowers[place] < 0).Any()
                ? "an arc with a charge has a negative lower bound, so give its other direction an arc of its own"
                : null;

    /// <summary>The calls of the oracle go with the number of coordinates, so the direction with fewer wins.</summary>
    internal static FlowDirection DirectionFor(SideArcs side, FlowDirection wanted) =>
        wanted != FlowDirection.Automatic ? wanted
        : side.HasNegativeAmount || side.ConstrainedCount > side.Rows.Length ? FlowDirection.Price
        : FlowDirection.Resource;

    private ConstrainedFlowResult Solve(SideArcs side, FlowDirection direction, IReadOnlyList<double>? point,
        IProgress<BoxstepProgress>? progress, Deadline deadline)
    {
        var (network, solver) = FollowNetwork();
        var pivotsBefore = solver.Pivots;
        FlowDecomposition decomposition = direction == FlowDirection.Price
            ? new PriceDirection(problem.Network, side, network, solver)
            : new ResourceDirection(problem.Network, side, network, solver);
        decomposition.Progress = progress;
        var start = point is null ? null : new RelaxedFlow(SolveStatus.Optimal) { Point = point };
        var (outcome, nodes) = problem.ChargeCount == 0
            ? (decomposition.Relax(options.Driver with { Cutoff = null }, start, deadline), 0)
            : Search(decomposition, start, deadline);

        var (status, bound, solution) = (outcome.Status, outcome.Bound, outcome.Flow?.WriteOut(problem.Network, side));
        if (status == SolveStatus.Unbounded)
        {
            // A ray proves nothing unless some flow is feasible.
            if (PriceDirection.FindFeasibility(decomposition, deadline) is not SolveStatus.Optimal and var verdict)
                status = verdict;
            (bound, solution) = (new RelaxedFlow(status).Bound, null);
        }
        return new ConstrainedFlowResult
        {
            Status = status,
            Direction = direction,
            Solution = solution,
            Bound = Math.Min(bound, solution?.Cost ?? bound),
            BestPoint = outcome.Point,
            Prices = outcome.Prices,
            Statistics = decomposition.Statistics,
            NetworkPivots = solver.Pivots - pivotsBefore,
            Nodes = nodes,
        };
    }

    private (RelaxedFlow Outcome, long Nodes) Search(FlowDecomposition decomposition, RelaxedFlow? start,
        Deadline deadline)
    {
        var search = new FixedChargeSearch(decomposition, options.Driver, options.WarmNodes);
        var limits = new BranchAndBoundOptions { Gap = options.Driver.Gap, TimeLimit = deadline.Remaining };
        var found = BranchAndBound.Solve(search, search.FirstNode(start), limits, null, deadline.Token);
        var outcome = search.Root is { Status: SolveStatus.Unbounded } unbounded
            ? unbounded
            : new RelaxedFlow(found.Status, found.Bound)
            {
                Flow = found.HasSolution ? found.Solution : null,
                Point = search.Root?.Point,
            };
        return (outcome, found.Nodes);
    }

    /// <summary>The subproblem's own network, with the problem's present data.</summary>
    private (FlowNetwork Network, FlowSolver Solver) FollowNetwork()
    {
        if (working is var (network, solver))
        {
            network.CatchUpWith(problem.Network);
            return (network, solver);
        }
        network = problem.Network.Clone();
        return (working = (network, new FlowSolver(network, new FlowOptions { Method = options.Method }))).Value;
    }
}
