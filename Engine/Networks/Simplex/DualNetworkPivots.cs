namespace Boxstep;

/// <summary>
/// The dual network simplex, which repairs a tree after changes of bounds or supplies. An overloaded tree arc leaves,
/// and its overflow goes to the cheapest arc across the cut that it spans.
/// </summary>
/// <remarks>
/// Costs may have changed as well, so reduced costs need not have the right signs. The pivots then still lead towards
/// feasibility, and the pricing is told what they disturb.
/// </remarks>
internal sealed class DualNetworkPivots(FlowNetwork network, BasisTree tree, BasicFlow flow, TreePotentials potentials,
    ArcPricing pricing, Incidence incidence)
{
    private readonly CrossingArcs crossing = new(network, tree, flow.Directions, potentials, incidence);
    private readonly SubtreeSizes sizes = new(tree);

    public long Count { get; private set; }

    /// <summary>
    /// Pivots until the tree is feasible, which it reports as optimal. It gives up, as stalled, once it has read as
    /// many nodes as a fair part of a cold solve would; that also ends any cycling.
    /// </summary>
    public SolveStatus Run(ViolatedCut cut, in Deadline deadline)
    {
        for (var allowance = 100L * tree.Root + 2000; TryChooseLeaving(out var top); Count++)
        {
            if ((Count & 15) == 0 && deadline.HasPassed(out var stop))
                return stop;
            if (potentials.AreStale)
            {
                potentials.Recompute();
                pricing.SuspectAll();
            }
            var overflow = flow.Overflow(top);
            var entering = crossing.FindBest(top, sizes[top], outward: overflow > 0);
            if ((allowance -= crossing.Side.Length + flow.MaybeInfeasible.Count / 8 + 4) < 0)
                return SolveStatus.Stalled;
            if (entering >= 0)
                Pivot(top, overflow, entering);
            else if (ProvesInfeasibility(top, overflow, cut))
                return SolveStatus.Infeasible;
            else
                flow.WriteOff(top);
        }
        return SolveStatus.Optimal;
    }

    /// <summary>
    /// Dual steepest edge: a row of the inverse basis has one entry for each node on a side of its cut.
    /// </summary>
    private bool TryChooseLeaving(out int top)
    {
        (top, var best) = (-1, 0.0);
        for (var place = flow.MaybeInfeasible.Count - 1; place >= 0; place--)
        {
            var node = flow.MaybeInfeasible[place];
            var overflow = Math.Abs(flow.Overflow(node));
            if (overflow <= flow.Tolerance)
            {
                flow.Unlist(place);
                continue;
            }
            if (!sizes.AreCurrent)
            {
                sizes.Count();
                crossing.Forget();
            }
            if (overflow / Math.Sqrt(sizes.SmallerSide(node)) is var merit && merit > best)
                (top, best) = (node, merit);
        }
        return top >= 0;
    }

    private void Pivot(int top, double overflow, int entering)
    {
        var (tail, head, direction) = (network.Tails[entering], network.Heads[entering], flow.Directions[entering]);
        var keepsSigns = crossing.IsComplete && direction * potentials.ReducedCost(entering) >= -potentials.Tolerance;
        var (apex, hook) = (tree.Apex(tail, head), (direction > 0) == (overflow > 0) ? tail : head);
        var (change, leaving) = (direction * Math.Abs(overflow), tree.Arcs[top]);
        flow.Push(head, tail, apex, change);
        crossing.NoteEntering(entering);
        sizes.Anticipate(top, hook, newParent: tail + head - hook, apex);
        flow.Exchange(entering, change, hook, top, reachedUpper: overflow > 0);
        potentials.Tighten(hook, crossing.Side, crossing.SideIsSubtree);
        if (leaving != BasisTree.Artificial)
            crossing.NoteResting(leaving);
        if (!keepsSigns)
            pricing.SuspectAll();
    }

    private bool ProvesInfeasibility(int top, double overflow, ViolatedCut cut)
    {
        cut.Clear();
        cut.AddSubtree(tree, top);
        return cut.IsViolated(incidence, bySurplus: overflow > 0);
    }
}
