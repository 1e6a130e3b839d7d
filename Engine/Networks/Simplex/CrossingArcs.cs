namespace Boxstep;

/// <summary>
/// The ratio test of the dual network simplex: finds the arc of least reduced cost that can carry more across the cut
/// of a tree arc. It works from the smaller side of the cut.
/// </summary>
/// <remarks>
/// A small side has its own arcs read. A large one has thousands across its border, so the best of them is nearly
/// tight, and is sought only among the <see cref="TightArcs"/>. That may miss a better arc, which costs a primal pivot
/// later and nothing else.
/// </remarks>
internal sealed class CrossingArcs(FlowNetwork network, BasisTree tree, sbyte[] directions, TreePotentials potentials,
    Incidence incidence)
{
    private readonly TightArcs tight = new(network, directions, potentials);
    private readonly int[] members = new int[network.NodeCount / 2 + 1];
    private readonly sbyte[] isMember = new sbyte[network.NodeCount + 1];
    private readonly double arcsPerNode = 2.0 * network.ArcCount / Math.Max(1, network.NodeCount);
    private int memberCount, best;
    private double least;

    /// <summary>The nodes of the smaller side.</summary>
    public ReadOnlySpan<int> Side => members.AsSpan(0, memberCount);

    /// <summary>Whether that side is the subtree, and not the rest of the tree.</summary>
    public bool SideIsSubtree { get; private set; }

    /// <summary>Whether every arc across the border was considered.</summary>
    public bool IsComplete { get; private set; }

    private bool SideIsLarge => memberCount * arcsPerNode > tight.Wanted;

    /// <summary>Notes that the potentials have moved for other reasons than the dual pivots.</summary>
    public void Forget() => tight.Expire(double.PositiveInfinity);

    /// <summary>The best arc to carry more out of a subtree of the given size, or into it; -1 if none can.</summary>
    public int FindBest(int top, int size, bool outward)
    {
        SideIsSubtree = 2 * size <= isMember.Length;
        memberCount = SideIsSubtree ? size : isMember.Length - size;
        if (SideIsSubtree)
            MarkStretch(top, tree.Last[top]);
        else
            MarkStretch(tree.Next[tree.Last[top]], tree.Previous[top]);

        var sign = outward == SideIsSubtree ? 1 : -1;
        (best, least) = (-1, double.PositiveInfinity);
        if (SideIsLarge && tight.AreFitToSave(memberCount * arcsPerNode))
            SearchTightArcs(sign);
        IsComplete = best < 0;
        if (IsComplete)
            SearchBorder(sign);

        if (memberCount > isMember.Length / 64)
            Array.Clear(isMember);
        else
        {
            foreach (var node in Side)
                isMember[node] = 0;
        }
        return best;
    }

    public void NoteEntering(int arc) => tight.Expire(SideIsLarge ? Math.Abs(potentials.ReducedCost(arc)) : 0);

    public void NoteResting(int arc) => tight.Add(arc);

    private void MarkStretch(int front, int back)
    {
        var (next, previous, members, isMember) = (tree.Next, tree.Previous, this.members, this.isMember);
        for (int i = 0, j = memberCount - 1; i <= j; i++, j--)
        {
            isMember.At(members.At(i) = front) = 1;
            isMember.At(members.At(j) = back) = 1;
            (front, back) = (next.At(front), previous.At(back));
        }
    }

    private void SearchTightArcs(int sign)
    {
        var (isMember, crossing, count) = (this.isMember, tight.Scratch, 0);
        foreach (ref readonly var entry in tight.Entries)
        {
            crossing.At(count) = entry.Arc;
            count += isMember.At(entry.From) - isMember.At(entry.To) == sign ? 1 : 0;
        }
        foreach (var arc in crossing.AsSpan(0, count))
        {
            if (Math.Abs(potentials.ReducedCost(arc)) is var distance && distance < least
                && (isMember[network.Tails[arc]] - isMember[network.Heads[arc]]) * directions[arc] == sign)
                (best, least) = (arc, distance);
        }
    }

    private void SearchBorder(int sign)
    {
        foreach (var node in Side)
        {
            if (node == tree.Root)
                continue;
            Search(node, incidence.Leaving(node), 1, sign);
            Search(node, incidence.Entering(node), -1, -sign);
        }
    }

    private void Search(int node, ReadOnlySpan<Incidence.End> ends, double orientation, int direction)
    {
        var (costs, values, isMember) = (potentials.Costs, potentials.Values, this.isMember);
        var potential = values[node];
        foreach (var (arc, other) in ends)
        {
            var distance = Math.Abs(costs.At(arc) + orientation * (values.At(other) - potential));
            if (distance < least & isMember.At(other) == 0 && directions[arc] == direction)
                (best, least) = (arc, distance);
        }
    }
}
