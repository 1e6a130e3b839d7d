using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// The primal network simplex: pivots that keep the tree's flows within their bounds. The leaving arc is the last to
/// block on the way round the cycle from its apex, which keeps a strongly feasible tree so (Cunningham, 1976).
/// </summary>
internal sealed class PrimalNetworkPivots(FlowNetwork network, BasisTree tree, BasicFlow flow,
    TreePotentials potentials, ArcPricing pricing)
{
    /// <summary>
    /// How far above the entering arc a small subtree is sought, and the most nodes that it may have.
    /// </summary>
    private const int SubtreeDepth = 4, SubtreeSize = 32;

    public long Count { get; private set; }

    /// <summary>Pivots until the tree is optimal.</summary>
    /// <param name="patience">The longest run of degenerate pivots; a longer one ends as stalled.</param>
    /// <param name="cycle">Receives the cycle along which the cost falls without end, if there is one.</param>
    /// <param name="deadline">When to stop.</param>
    public SolveStatus Run(long patience, List<Arc> cycle, in Deadline deadline)
    {
        var status = Iterate(patience, cycle, deadline);
        flow.CatchUp();
        return status;
    }

    private SolveStatus Iterate(long patience, List<Arc> cycle, in Deadline deadline)
    {
        for (var degenerate = 0L; TryChooseEntering(out var entering); Count++)
        {
            if ((Count & 63) == 0 && deadline.HasPassed(out var stop))
                return stop;
            var step = RatioTest(entering);
            if (step.Amount > flow.Volume && IsFree(entering, step.Apex))
            {
                // So large a step would gain nothing, and cost the other flows their digits.
                potentials.Tolerance = Math.Abs(potentials.ReducedCost(entering));
                continue;
            }
            if (double.IsInfinity(step.Amount))
            {
                ListCycle(entering, step.Apex, cycle);
                return SolveStatus.Unbounded;
            }
            degenerate = step.Amount > flow.Tolerance || step.Top < 0 ? 0 : degenerate + 1;
            if (degenerate > patience)
                return SolveStatus.Stalled;
            Pivot(entering, step);
        }
        return SolveStatus.Optimal;
    }

    private bool TryChooseEntering(out int entering)
    {
        if (potentials.AreStale)
        {
            potentials.Recompute();
            pricing.SuspectAll();
        }
        return pricing.TryChoose(out entering);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Step RatioTest(int entering)
    {
        var branches = tree.Branches;
        var (source, sink) = Ends(entering);

        // Most pivots are blocked at once, by an empty arc above a small subtree. They need not look at the whole
        // cycle.
        for (int node = source, k = 0; k < SubtreeDepth && node != tree.Root; node = branches[node].Parent, k++)
        {
            if (branches[node].Flow > branches[node].Lower)
                continue;
            if (tree.IsSmallAndLacks(node, SubtreeSize, sink))
                return new Step(0, node, BlocksGoingUp: false, Apex: -1, Length: 0);
            break;
        }

        var (apex, length) = (tree.Apex(source, sink), 0);
        var (least, top, goingUp) = (network.Uppers[entering] - network.Lowers[entering], -1, false);
        for (var node = source; node != apex; node = branches.At(node).Parent, length++)
        {
            if (branches.At(node).Flow - branches.At(node).Lower is var room && room < least)
                (least, top) = (room, node);
        }
        for (var node = sink; node != apex; node = branches.At(node).Parent, length++)
        {
            if (branches.At(node).Upper - branches.At(node).Flow is var room && room <= least)
                (least, top, goingUp) = (room, node, true);
        }
        return new Step(least, top, goingUp, apex, length);
    }

    private void Pivot(int entering, Step step)
    {
        var (source, sink) = Ends(entering);
        var (direction, amount) = (flow.Directions[entering], step.Amount > 0 ? step.Amount : 0);
        if (amount > 0)
            flow.PushWithinBounds(sink, source, step.Apex, amount, step.Length);
        if (step.Top < 0)
        {
            flow.Rest(entering, atUpper: direction > 0);
            return;
        }
        var hook = step.BlocksGoingUp ? sink : source;
        flow.Exchange(entering, direction * amount, hook, step.Top, step.BlocksGoingUp);
        pricing.Suspect(potentials.Tighten(hook));
    }

    /// <summary>The ends of an arc, in the order in which its change of flow passes them.</summary>
    private (int Source, int Sink) Ends(int arc) => flow.Directions[arc] > 0
        ? (network.Tails[arc], network.Heads[arc])
        : (network.Heads[arc], network.Tails[arc]);

    /// <summary>Whether an arc's cycle gains no more than rounding error at the network's own costs.</summary>
    private bool IsFree(int entering, int apex)
    {
        if (apex < 0 || apex == tree.Root)
            return false;
        var (source, sink) = Ends(entering);
        var cost = default(CycleCost);
        cost.Add(flow.Directions[entering] * network.Costs[entering]);
        for (var node = sink; node != apex; node = tree.Branches[node].Parent)
            cost.Add(CostToParent(node));
        for (var node = source; node != apex; node = tree.Branches[node].Parent)
            cost.Add(-CostToParent(node));
        return !cost.IsNegative;

        double CostToParent(int node) =>
            (network.Tails[tree.Arcs[node]] == node ? 1 : -1) * network.Costs[tree.Arcs[node]];
    }

    private void ListCycle(int entering, int apex, List<Arc> cycle)
    {
        cycle.Clear();
        for (var node = network.Tails[entering]; node != apex; node = tree.Branches[node].Parent)
            cycle.Add(new Arc(tree.Arcs[node]));
        cycle.Reverse();
        cycle.Add(new Arc(entering));
        for (var node = network.Heads[entering]; node != apex; node = tree.Branches[node].Parent)
            cycle.Add(new Arc(tree.Arcs[node]));
    }

    /// <summary>How far a pivot goes, and the node below the arc that blocks it; -1 if the entering arc does.</summary>
    private readonly record struct Step(double Amount, int Top, bool BlocksGoingUp, int Apex, int Length);
}
