using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// The potentials that give every tree arc a reduced cost of zero.
/// </summary>
/// <remarks>
/// All potentials are multiples of one power of two, the <see cref="Resolution"/>, about 2^-50 of the largest. So
/// their sums are exact, and the method is in effect run in exact arithmetic on costs rounded to that: no error
/// builds up, and no rounding can make it cycle. Whole costs are not rounded while potentials stay below 2^49.
/// </remarks>
internal sealed class TreePotentials(FlowNetwork network, BasisTree tree)
{
    /// <summary>No potential was larger than this power of two when they were last worked out.</summary>
    private double scale;
    private double distanceMoved;
    private int shifts;
    private readonly int[] moved = new int[network.NodeCount];

    public double[] Values { get; } = new double[network.NodeCount + 1];

    /// <summary>The costs in force: the network's, or those of a search for feasibility or for corrections.</summary>
    public double[] Costs { get; set; } = network.Costs;

    /// <summary>The cost of an artificial arc that leaves the root. One that enters it is free.</summary>
    public double Penalty { get; set; }

    public double Resolution { get; private set; }

    /// <summary>
    /// A reduced cost up to this size counts as zero: the resolution, or what rounding has left of a free cycle's cost.
    /// </summary>
    public double Tolerance { get; set; }

    /// <summary>
    /// Whether the potentials must be computed afresh before use, since they may have outgrown the resolution.
    /// </summary>
    public bool AreStale { get; private set; }

    /// <summary>Whether they have moved so far that a finer resolution may now do.</summary>
    public bool MayHaveShrunk => distanceMoved > scale / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReducedCost(int arc) => Costs[arc] + (Values[network.Heads[arc]] - Values[network.Tails[arc]]);

    public void Invalidate() => AreStale = true;

    public void Recompute()
    {
        var (values, branches, next) = (Values, tree.Branches, tree.Next);
        var largest = 1e-200;
        values[tree.Root] = 0;
        for (var node = next[tree.Root]; node != tree.Root; node = next[node])
        {
            values[node] = values[branches[node].Parent] + CostToParent(node);
            if (Math.Abs(values[node]) > largest)
                largest = Math.Abs(values[node]);
        }
        scale = Math.ScaleB(1, Math.ILogB(largest) + 1);
        if (Math.ScaleB(scale, -50) is var resolution && resolution != Resolution)
            Resolution = Tolerance = resolution;
        for (var node = next[tree.Root]; node != tree.Root; node = next[node])
            values[node] = values[branches[node].Parent] + Round(CostToParent(node));
        (AreStale, distanceMoved, shifts) = (false, 0, 0);
    }

    /// <summary>
    /// Brings the reduced cost of a node's tree arc to zero by shifting its subtree, and returns the nodes that moved.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Tighten(int node)
    {
        var shift = Gap(node);
        if (shift == 0)
            return [];

        // From both ends at once: the time goes in waiting for the next node, and two walks can wait together.
        var (values, next, previous, moved, count) = (Values, tree.Next, tree.Previous, this.moved, 0);
        for (int front = node, back = tree.Last[node]; ; back = previous.At(back))
        {
            values.At(moved.At(count++) = front) += shift;
            if (front == back)
                break;
            values.At(moved.At(count++) = back) += shift;
            if ((front = next.At(front)) == back)
                break;
        }
        NoteShift(node, shift);
        return moved.AsSpan(0, count);
    }

    /// <summary>The same, for a caller who has at hand the nodes of the subtree, or else all the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tighten(int node, ReadOnlySpan<int> side, bool sideIsSubtree)
    {
        var (values, shift) = (Values, sideIsSubtree ? Gap(node) : -Gap(node));
        foreach (var member in side)
            values.At(member) += shift;
        NoteShift(side[0], shift);
    }

    private double Gap(int node) => Values[tree.Branches[node].Parent] + Round(CostToParent(node)) - Values[node];

    private void NoteShift(int node, double shift)
    {
        distanceMoved += Math.Abs(shift);
        AreStale |= Math.Abs(Values[node]) > 2 * scale || ++shifts > 2 * Values.Length + 64;
    }

    private double CostToParent(int node) => tree.Arcs[node] is var arc and not BasisTree.Artificial
        ? (network.Tails[arc] == node ? Costs[arc] : -Costs[arc])
        : (double.IsNegativeInfinity(tree.Branches[node].Lower) ? -Penalty : 0);

    private double Round(double cost) => Math.Round(cost / Resolution) * Resolution;
}
