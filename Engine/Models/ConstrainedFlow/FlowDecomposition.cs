namespace Boxstep;

/// <summary>
/// What the two directions have in common: an oracle whose subproblem is the network with its side arcs changed. The
/// network's solver lives on from call to call, and from node to node of a search.
/// </summary>
internal abstract class FlowDecomposition(FlowNetwork original, SideArcs side, FlowSolver solver) : IOracle
{
    /// <summary>The share by which a point of the driver's may miss a feasibility cut through rounding alone.</summary>
    protected const double CutTolerance = 1e-8;

    private readonly List<int> scratch = [];
    private IProgress<ModelProgress>? progress;

    public SideArcs Side { get; } = side;

    /// <summary>What a node of the search adds to the cost of each side arc.</summary>
    public double[] Surcharges { get; } = new double[side.Count];

    /// <summary>The upper bound of each side arc at a node of the search.</summary>
    public double[] Uppers { get; } = [.. side.Uppers];

    /// <summary>The charges that a node of the search pays in full.</summary>
    public double Paid { get; set; }

    /// <summary>The pivots on whole linear programs; null if there has been none.</summary>
    public long? WholePivots { get; private set; }

    public FlowMixCheck Check => field ??= new FlowMixCheck(Original, Side);

    public BoxstepStatistics Statistics { get; private set; } = new();

    /// <summary>The pivots of the network's solver, those of its earlier solves included.</summary>
    public long NetworkPivots => solver.Pivots;

    public abstract int Dimension { get; }

    /// <summary>The subproblem's network.</summary>
    public FlowNetwork Working => solver.Network;

    protected FlowNetwork Original { get; } = original;

    protected Deadline Deadline { get; private set; }

    protected FlowAlgorithm Subproblem => solver.Algorithm!;

    /// <summary>Solves the linear program with the present surcharges and upper bounds.</summary>
    /// <param name="options">The driver's.</param>
    /// <param name="start">The outcome of a related solve, or just a point; null for none.</param>
    /// <param name="deadline">When to stop.</param>
    /// <param name="progress">Told the state after each call of the oracle.</param>
    public RelaxedFlow Relax(
        BoxstepOptions options, RelaxedFlow? start, Deadline deadline, IProgress<ModelProgress>? progress = null)
    {
        (Deadline, this.progress) = (deadline, progress);
        return Relax(options, start);
    }

    /// <summary>
    /// Lets the outcome of <see cref="Relax(BoxstepOptions, RelaxedFlow, Deadline, IProgress{ModelProgress})"/> stand
    /// if it passes the last check. Otherwise the driver goes on with its strict tolerances, then in another direction,
    /// and at last the simplex method solves the whole program.
    /// </summary>
    public RelaxedFlow Confirm(RelaxedFlow outcome, BoxstepOptions options)
    {
        outcome = Tighten(outcome, options);
        if (outcome.Status == SolveStatus.Stalled && this is ResourceDirection)
            outcome = SolveByPrice(options) is { Status: not SolveStatus.Stalled } priced ? priced : outcome;
        if (outcome.Status == SolveStatus.Stalled && WholeProgram.Fits(WholeFlowProgram.Size(Working, Side)))
            outcome = SolveWhole() ?? outcome;
        if (outcome is { Status: SolveStatus.Optimal } or { Flow: null })
            return outcome;
        var check = Show(outcome.Flow, null, options);
        var isUsable = outcome.Status is SolveStatus.Stalled or SolveStatus.Cutoff
            ? check.Passes(options.CheckedGap)
            : check.IsFeasible;
        return isUsable ? outcome : outcome with { Flow = null };
    }

    /// <summary>One in the same direction for another thread, with a network and a solver of its own.</summary>
    public FlowDecomposition Fork()
    {
        var own = new FlowSolver(Original.Clone(), solver.Options);
        return this is PriceDirection
            ? new PriceDirection(Original, Side, own)
            : new ResourceDirection(Original, Side, own);
    }

    public abstract void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts);

    protected abstract RelaxedFlow Relax(BoxstepOptions options, RelaxedFlow? start);

    /// <summary>The driver's point that goes with an optimal flow and its prices.</summary>
    protected abstract IReadOnlyList<double> PointOf(FlowMix flow, IReadOnlyList<double> prices);

    protected BoxstepResult Drive(BoxstepDriver driver, Sense sense, IReadOnlyList<double> start)
    {
        var relay = sense == Sense.Maximize ? ProgressRelay.OfDual(progress) : ProgressRelay.OfPrimal(progress);
        driver.Problem.Constant = Paid;
        var result = driver.Solve(sense, start, relay, Deadline);
        Statistics = Statistics.Plus(result.Statistics);
        return result;
    }

    protected void SetSideArc(int place, double price, double upper)
    {
        var arc = new Arc(Side.Arcs[place]);
        Working.SetCost(arc,
            Math.Clamp(Side.Costs[place] + Surcharges[place] + price, -FlowNetwork.Largest, FlowNetwork.Largest));
        Working.SetBounds(arc, Side.Lowers[place], upper);
    }

    protected SolveStatus SolveSubproblem() => solver.Optimize(Deadline);

    protected SparseFlow KeepFlow() => SparseFlow.Of(Subproblem.Flows.Values, Original.Costs, Side, scratch);

    protected SparseFlow KeepCycle() => SparseFlow.Round(Subproblem.Cycle, Original.Costs, Side);

    /// <summary>A flow's cost at the present node of the search, without what is <see cref="Paid"/>.</summary>
    protected double CostOf(SparseFlow flow) => flow.Cost + VectorKernels.Dot(Surcharges, flow.OnSideArcs);

    private RelaxedFlow Tighten(RelaxedFlow outcome, BoxstepOptions options)
    {
        if (!FailsCheck(outcome, options))
            return outcome;
        outcome = Relax(options with { StartsStrict = true }, new(outcome.Status) { Point = outcome.Point });
        return FailsCheck(outcome, options) ? outcome with { Status = SolveStatus.Stalled, Prices = null } : outcome;
    }

    /// <summary>
    /// Where some capacities force flow on to a barred arc, their supports are too steep to have any digits left for
    /// the other costs. No price ever does that.
    /// </summary>
    private RelaxedFlow SolveByPrice(BoxstepOptions options)
    {
        FlowDecomposition other = new PriceDirection(Original, Side, solver) { Paid = Paid };
        Surcharges.CopyTo(other.Surcharges, 0);
        Uppers.CopyTo(other.Uppers, 0);

        // A box or a cutoff of the caller's is in the terms of this direction.
        options = options with { FixedBox = null, InitialBox = null, Cutoff = null };
        var outcome = other.Tighten(other.Relax(options, null, Deadline), options);
        Statistics = Statistics.Plus(other.Statistics);
        return outcome with
        {
            Point = outcome is { Flow: { } flow, Prices: { } prices } ? PointOf(flow, prices) : null,
        };
    }

    private bool FailsCheck(RelaxedFlow outcome, BoxstepOptions options)
    {
        if (outcome.Status != SolveStatus.Optimal || outcome.Flow is null)
            return outcome.Status == SolveStatus.Optimal;
        var check = Show(outcome.Flow, outcome.Prices, options);
        check.AddBound(outcome.Bound);
        return !check.Passes(options.CheckedGap);
    }

    private OptimalityCheck Show(FlowMix flow, IReadOnlyList<double>? prices, BoxstepOptions options) => Check.Show(
        flow.WriteOut(Original), Paid + VectorKernels.Dot(Surcharges, flow.OnSideArcs), prices, options.ValueScale);

    private RelaxedFlow? SolveWhole()
    {
        for (var place = 0; place < Side.Count; place++)
            SetSideArc(place, price: 0, Uppers[place]);
        var (program, arcs, resources) = WholeFlowProgram.WithoutCharges(Working, Side);
        var result = new SimplexSolver(program).Solve(Deadline);
        WholePivots = (WholePivots ?? 0) + result.Statistics.Pivots;
        if (result.Status != SolveStatus.Optimal)
            return WholeProgram.Settles(result) ? new RelaxedFlow(result.Status) : null;
        var flow = new FlowMix(SparseFlow.Of(Array.ConvertAll(arcs, result.Value), Original.Costs, Side, scratch));
        var prices = Array.ConvertAll(resources, resource => Math.Max(0, -result.Dual(resource)));
        return new RelaxedFlow(SolveStatus.Optimal, result.Objective + Paid)
        {
            Flow = flow,
            Point = PointOf(flow, prices),
            Prices = prices,
        };
    }
}
