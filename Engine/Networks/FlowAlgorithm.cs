namespace Boxstep;

/// <summary>
/// What the two flow methods have in common. An instance serves a network of one size, and reads its arrays in place.
/// With potentials π, the reduced cost of an arc is its cost - π(tail) + π(head).
/// </summary>
internal abstract class FlowAlgorithm(FlowNetwork network)
{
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

    public abstract SolveStatus Optimize(in Deadline deadline);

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
                AbsorbSupply(~edits[edit]);
        }
    }

    protected abstract void AbsorbArc(int arc);

    protected abstract void AbsorbSupply(int node);

    protected abstract void AbsorbAll();
}
