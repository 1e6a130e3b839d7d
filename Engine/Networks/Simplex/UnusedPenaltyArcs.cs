namespace Boxstep;

/// <summary>
/// Tree arcs of enormous cost that carry at most rounding error, such as penalties that turned out not to be needed.
/// They would inflate the potentials, and with them the resolution to which all other costs are rounded.
/// </summary>
internal sealed class UnusedPenaltyArcs(FlowNetwork network, BasisTree tree, BasicFlow flow, ArcFlows flows)
{
    /// <summary>A penalty is at least so many times the cheapest cost, and the dearest that is paid.</summary>
    private const double OverCheapest = 1 << 24, OverPaid = 1 << 10;

    private double resolutionSeen;
    private bool treeHasPenalty;

    /// <summary>
    /// Replaces them by artificial arcs, and says whether there were any. A penalty that enters the tree makes the
    /// resolution coarser, so there is no need to look while that stays the same.
    /// </summary>
    public bool TryDrop(double resolution)
    {
        if (resolution == resolutionSeen && !treeHasPenalty)
            return false;
        var (cheapest, paid, costs) = (double.PositiveInfinity, 0.0, network.Costs);
        for (var arc = 0; arc < network.ArcCount; arc++)
        {
            var cost = Math.Abs(costs[arc]);
            if (cost < cheapest && cost > 0)
                cheapest = cost;
            if (cost > paid && Math.Abs(flows[arc]) > flows.Tolerance)
                paid = cost;
        }

        var dropped = false;
        (resolutionSeen, treeHasPenalty) = (resolution, false);
        for (var node = 0; node < tree.Root; node++)
        {
            var arc = tree.Arcs[node];
            if (arc == BasisTree.Artificial || Math.Abs(costs[arc]) < OverCheapest * cheapest)
                continue;
            treeHasPenalty = true;
            if (Math.Abs(costs[arc]) < OverPaid * paid || (network.Lowers[arc] != 0 && network.Uppers[arc] != 0))
                continue;
            flow.Rest(arc, atUpper: network.Lowers[arc] != 0);
            (tree.Arcs[node], tree.Branches[node].Parent, dropped) = (BasisTree.Artificial, tree.Root, true);
        }
        if (dropped)
            tree.Thread();
        return dropped;
    }
}
