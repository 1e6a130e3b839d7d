namespace Boxstep;

/// <summary>
/// What the two flow methods have in common. An instance serves a network of one size, and reads its arrays in place.
/// With potentials π, the reduced cost of an arc is its cost - π(tail) + π(head).
/// </summary>
internal abstract class FlowAlgorithm(FlowNetwork network)
{
    /// <summary>Each refinement gains some fourteen digits, so this is seldom reached.</summary>
    private const int MostRefinements = 8;

    public FlowNetwork Network { get; } = network;

    public int NodeCount { get; } = network.NodeCount;

    public int ArcCount { get; } = network.ArcCount;

    public ArcFlows Flows { get; } = new(network);

    public ViolatedCut Cut { get; } = new(network);

    public List<Arc> Cycle { get; } = [];

    public abstract ReadOnlySpan<double> Potentials { get; }

    /// <summary>The pivots or searches since construction.</summary>
    public abstract long Pivots { get; }

    /// <summary>The cost of the flow with which the last solve ended, if it was optimal or unbounded.</summary>
    public double Objective { get; private set; }

    protected Incidence Incidence { get; } = new(network);

    /// <summary>The most by which a reduced cost may have the wrong sign when the method ends.</summary>
    protected abstract double DualTolerance { get; }

    private FlowCheck Check => field ??= new FlowCheck(Network, Flows);

    public double ReducedCost(int arc) =>
        Network.Costs[arc] + (Potentials[Network.Heads[arc]] - Potentials[Network.Tails[arc]]);

    /// <summary>Takes up a state, or, given none, makes its own start.</summary>
    public abstract void Start(FlowState? state);

    public abstract FlowState Save();

    /// <summary>Runs the method, and improves its flow until that passes the last check.</summary>
    public SolveStatus Optimize(in Deadline deadline)
    {
        if (deadline.HasPassed(out var status))
            return status;
        if ((status = Converge(deadline)) != SolveStatus.Optimal || PassesCheck())
            return status;
        if (Check.FoundImbalance)
        {
            Flows.IsStrict = true;
            AbsorbAll();
            if ((status = Converge(deadline)) != SolveStatus.Optimal || PassesCheck())
                return status;
        }
        return CorrectPotentials(deadline);
    }

    /// <summary>Takes account of the network's edits from the given one on.</summary>
    public void Absorb(long firstEdit)
    {
        var edits = Network.Edits;
        if (!edits.ReachesBackTo(firstEdit))
        {
            Flows.CostsChanged();
            AbsorbAll();
            return;
        }
        for (var edit = firstEdit; edit < edits.Count; edit++)
        {
            if (edits[edit] is var arc and >= 0)
            {
                Flows.CostChanged(arc);
                AbsorbArc(arc);
            }
            else
            {
                AbsorbSupply(~edits[edit]);
            }
        }
    }

    /// <summary>Runs the method to its end.</summary>
    protected abstract SolveStatus Iterate(in Deadline deadline);

    /// <summary>
    /// Sheds the rounding errors that many steps or large ones have left. True if the answer may change.
    /// </summary>
    protected abstract bool Refine();

    /// <summary>Goes on from the optimal flow at other costs, and then returns to the network's.</summary>
    /// <param name="costs">They differ from the network's by potentials, so the same flows are optimal.</param>
    /// <param name="corrections">Receives the potentials at those costs.</param>
    /// <param name="deadline">When to stop.</param>
    /// <returns>How it ended, and the <see cref="DualTolerance"/> at those costs.</returns>
    protected abstract (SolveStatus Status, double Tolerance) IterateAt(
        double[] costs, Span<double> corrections, in Deadline deadline);

    protected abstract void AbsorbArc(int arc);

    protected abstract void AbsorbSupply(int node);

    protected abstract void AbsorbAll();

    private SolveStatus Converge(in Deadline deadline)
    {
        var status = Iterate(deadline);
        for (var left = MostRefinements; left > 0 && HasFlow(status) && Refine(); left--)
            status = Iterate(deadline);
        if (HasFlow(status))
            Objective = Flows.TotalCost();
        return status;
    }

    private bool PassesCheck() =>
        Check.PassesByRunningBounds(Objective, DualTolerance) || Check.Passes(Potentials, [], DualTolerance);

    /// <summary>
    /// Iterative refinement (Gleixner, Steffy and Wolter, 2016). Beside a penalty that is paid, the potentials have too
    /// few digits left for the other costs. With the reduced costs as costs, the method finds the digits that follow.
    /// </summary>
    private SolveStatus CorrectPotentials(in Deadline deadline)
    {
        var (potentials, corrections) = (Potentials.ToArray(), new double[NodeCount]);
        var reducedCosts = new double[ArcCount];
        for (var arc = 0; arc < ArcCount; arc++)
            reducedCosts[arc] = Check.ReducedCost(arc, potentials);
        var (status, tolerance) = IterateAt(reducedCosts, corrections, deadline);
        Objective = Flows.TotalCost();
        return status != SolveStatus.Optimal || Check.Passes(potentials, corrections, tolerance)
            ? status
            : SolveStatus.Stalled;
    }

    private static bool HasFlow(SolveStatus status) => status is SolveStatus.Optimal or SolveStatus.Unbounded;
}
