namespace Boxstep;

/// <summary>
/// A set of nodes that is to prove a network infeasible (Hoffman, 1960). It is judged by the network's own data, so an
/// imbalance that rounding has left in a solver's flows is never reported as infeasibility.
/// </summary>
internal sealed class ViolatedCut(FlowNetwork network)
{
    private readonly Node[] nodes = new Node[network.NodeCount];
    private readonly bool[] isInside = new bool[network.NodeCount];
    private int count;

    public ReadOnlySpan<Node> Nodes => nodes.AsSpan(0, count);

    /// <inheritdoc cref="FlowResult.CutExcess"/>
    public double Excess { get; private set; }

    public void Clear()
    {
        foreach (var node in Nodes)
            isInside[node.Index] = false;
        count = 0;
    }

    public void Add(int node)
    {
        nodes[count++] = new Node(node);
        isInside[node] = true;
    }

    public void AddSubtree(BasisTree tree, int top)
    {
        for (int node = top, end = tree.Next[tree.Last[top]]; node != end; node = tree.Next[node])
            Add(node);
    }

    /// <summary>Whether the set has more supply than it can be rid of, or more demand than it can be sent.</summary>
    public bool IsViolated(Incidence incidence, bool bySurplus)
    {
        var (outward, inward) = bySurplus ? (network.Uppers, network.Lowers) : (network.Lowers, network.Uppers);
        var (excess, volume) = (0.0, 0.0);
        foreach (var node in Nodes)
        {
            Count(network.Supplies[node.Index]);
            foreach (var (arc, other) in incidence.Leaving(node.Index))
                Count(isInside[other] ? 0 : -outward[arc]);
            foreach (var (arc, other) in incidence.Entering(node.Index))
                Count(isInside[other] ? 0 : inward[arc]);
        }
        Excess = excess;
        return (bySurplus ? excess : -excess) > ArcFlows.ToleranceAt(volume);

        void Count(double term) => (excess, volume) = (excess + term, volume + Math.Abs(term));
    }
}
