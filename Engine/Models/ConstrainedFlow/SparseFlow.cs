using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// A solution of a subproblem, or a cycle along which it is unbounded. Few arcs carry flow, so only they are kept.
/// </summary>
/// <param name="Arcs">The arcs that carry flow.</param>
/// <param name="Amounts">Their flows.</param>
/// <param name="OnSideArcs">The flow on each of the <see cref="SideArcs"/>.</param>
/// <param name="Cost">The cost in the user's network, without prices or charges.</param>
internal sealed record SparseFlow(int[] Arcs, double[] Amounts, double[] OnSideArcs, double Cost)
{
    public bool IsCycle { get; private init; }

    /// <summary>Keeps a flow. The scratch list is for its arcs.</summary>
    public static SparseFlow Of(ReadOnlySpan<double> flows, double[] costs, SideArcs side, List<int> scratch)
    {
        scratch.Clear();
        var bits = MemoryMarshal.Cast<double, long>(flows);
        for (var arc = 0; bits[arc..].IndexOfAnyExcept(0) is >= 0 and var skipped; arc += skipped + 1)
            scratch.Add(arc + skipped);

        var (arcs, amounts, onSideArcs, cost) =
            (scratch.ToArray(), new double[scratch.Count], new double[side.Count], 0.0);
        for (var k = 0; k < arcs.Length; k++)
            cost += costs[arcs[k]] * (amounts[k] = flows[arcs[k]]);
        for (var place = 0; place < side.Count; place++)
            onSideArcs[place] = flows[side.Arcs[place]];
        return new SparseFlow(arcs, amounts, onSideArcs, cost);
    }

    /// <summary>One unit of flow round a cycle.</summary>
    public static SparseFlow Round(List<Arc> cycle, double[] costs, SideArcs side)
    {
        var arcs = cycle.Select(arc => arc.Index).ToHashSet();
        return new([.. arcs], [.. arcs.Select(_ => 1.0)], [.. side.Arcs.Select(arc => arcs.Contains(arc) ? 1.0 : 0)],
            arcs.Sum(arc => costs[arc]))
        { IsCycle = true };
    }
}
