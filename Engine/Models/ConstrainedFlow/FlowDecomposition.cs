namespace Boxstep;

/// <summary>
/// What the two directions have in common: an oracle whose subproblem is the network with its side arcs changed. The
/// network's solver lives on from call to call, and from node to node of a search.
/// </summary>
internal abstract class FlowDecomposition(FlowNetwork original, SideArcs side, FlowSolver solver) : IOracle
{
    /// <summary>The share by which a point of the driver's may miss a feasibility cut through rounding alone.</summary>
    protected const double Rounding = 1e-8;

    private readonly List<int> scratch = [];
    private IProgress<ModelProgress>? progress;

    public SideArcs Side { get; } = side;

    /// <summary>What a node of the search adds to the cost of each side arc.</summary>
    public double[] Surcharges { get; } = new double[side.Count];

    /// <summary>The upper bound of each side arc at a node of the search.</summary>
    public double[] Uppers { get; } = [.. side.Uppers];

    public BoxstepStatistics Statistics { get; private set; } = new();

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

    public abstract void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts);

    protected abstract RelaxedFlow Relax(BoxstepOptions options, RelaxedFlow? start);

    protected BoxstepResult Drive(BoxstepDriver driver, Sense sense, IReadOnlyList<double> start)
    {
        var relay = sense == Sense.Maximize ? ProgressRelay.OfDual(progress) : ProgressRelay.OfPrimal(progress);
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

    /// <summary>A flow's cost at the present node of the search.</summary>
    protected double CostOf(SparseFlow flow)
    {
        var cost = flow.Cost;
        for (var place = 0; place < Surcharges.Length; place++)
            cost += Surcharges[place] * flow.OnSideArcs[place];
        return cost;
    }
}
