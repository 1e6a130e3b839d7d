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

    protected Incidence Incidence { get; } = new(network);

    public double ReducedCost(int arc) =>
        Network.Costs[arc] + (Potentials[Network.Heads[arc]] - Potentials[Network.Tails[arc]]);

    /// <summary>Takes up a state, or, given none, makes its own start.</summary>
    public abstract void Start(FlowState? state);

    public abstract FlowState Save();

    public SolveStatus Optimize(in Deadline deadline)
    {
        if (deadline.HasPassed(out var status))
            return status;
        for (var refinements = 0; ; refinements++)
        {
            status = Iterate(deadline);
            if (status is not (SolveStatus.Optimal or SolveStatus.Unbounded) || refinements == MostRefinements
                || !Refine())
                return status;
        }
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

    protected abstract void AbsorbArc(int arc);

    protected abstract void AbsorbSupply(int node);

    protected abstract void AbsorbAll();
}
