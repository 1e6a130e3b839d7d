using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// Goldberg and Tarjan's method (1988), first in first out, with global relabelling. Within one side of a cut it moves
/// as much excess as it can to a terminal, and to the nodes that have a deficit. A node's label is at most its distance
/// from those targets, and excess moves only to the next lower label.
/// </summary>
internal sealed class PushRelabel(ResidualGraph graph, bool[] isOnSourceSide)
{
    /// <summary>The label of a node of the other side.</summary>
    private const int Barred = int.MaxValue;

    /// <summary>The label of a node from which no target can be reached.</summary>
    private const int Stranded = int.MaxValue - 1;

    /// <summary>What a relabelling costs beside its edges, in edges.</summary>
    private const int WorkPerRelabel = 12;

    private readonly int[] labels = new int[graph.NodeCount];
    private readonly int[] currentEdges = new int[graph.NodeCount];
    private readonly int[] searchOrder = new int[graph.NodeCount];
    private int[] active = new int[graph.NodeCount];
    private int[] nextActive = new int[graph.NodeCount];
    private int nextCount;
    private int terminal;

    /// <summary>The pushes since construction.</summary>
    public long Pushes { get; private set; }

    /// <summary>Moves all that can reach a target. A stop leaves a pseudoflow.</summary>
    /// <param name="terminal">The source or the sink. It takes any amount, and names the side.</param>
    /// <param name="deadline">When to stop.</param>
    /// <returns>The stop, if there was one.</returns>
    public SolveStatus? Drain<T>(int terminal, in Deadline deadline)
        where T : struct, IPushDirection
    {
        this.terminal = terminal;
        for (var budget = RelabelAll<T>(); nextCount > 0;)
        {
            if (deadline.HasPassed(out var stop))
                return stop;
            (active, nextActive, var count, nextCount) = (nextActive, active, nextCount, 0);
            foreach (var node in active.AsSpan(0, count))
                budget -= Discharge<T>(node);
            if (budget < 0 && nextCount > 0)
                budget = RelabelAll<T>();
        }

        return null;
    }

    /// <summary>After <see cref="Drain"/>: gives the other side what is left over, and all that it can reach.</summary>
    public void CedeStranded<T>()
        where T : struct, IPushDirection
    {
        var (side, count) = (isOnSourceSide[terminal], 0);
        for (var node = 0; node < graph.NodeCount; node++)
        {
            if (isOnSourceSide[node] == side && node != terminal && T.Sign * graph.Excess[node] > 0)
                (isOnSourceSide[node], searchOrder[count++]) = (!side, node);
        }

        for (var k = 0; k < count; k++)
        {
            foreach (ref var edge in graph.EdgesAt(searchOrder[k]))
            {
                if (T.Room(ref edge) > 0 && isOnSourceSide[edge.Head] == side)
                    (isOnSourceSide[edge.Head], searchOrder[count++]) = (!side, edge.Head);
            }
        }
    }

    /// <summary>
    /// Finds the distances by a search from the targets, and lists the active nodes, farthest first. The search ends
    /// once it has met them all.
    /// </summary>
    /// <returns>The work of relabelling after which it pays to do this again.</returns>
    private long RelabelAll<T>()
        where T : struct, IPushDirection
    {
        var (excess, labels, order) = (graph.Excess, this.labels, searchOrder);
        var (side, count, unmet) = (isOnSourceSide[terminal], 0, 0);
        for (var node = 0; node < labels.Length; node++)
        {
            var amount = node == terminal ? -1 : T.Sign * excess[node];
            labels[node] = isOnSourceSide[node] != side ? Barred : amount < 0 ? 0 : Stranded;
            if (labels[node] == 0)
                order[count++] = node;
            unmet += Branchless.Count(labels[node] == Stranded & amount > 0);
        }

        var (work, searched) = ((long)labels.Length, 0);
        for (nextCount = 0; searched < count && nextCount < unmet; searched++)
        {
            var label = labels.At(order.At(searched)) + 1;
            var edges = graph.EdgesAt(order.At(searched));
            work += WorkPerRelabel + edges.Length;
            foreach (ref var edge in edges)
            {
                if (!(labels.At(edge.Head) == Stranded & T.RoomBack(ref edge) > 0))
                    continue;
                (labels.At(edge.Head), order.At(count++)) = (label, edge.Head);
                if (T.Sign * excess.At(edge.Head) > 0)
                    nextActive.At(nextCount++) = edge.Head;
            }
        }

        if (searched < count)
            labels.AsSpan().Replace(Stranded, labels[order[searched]] + 1);
        nextActive.AsSpan(0, nextCount).Reverse();
        graph.Starts.AsSpan(0, labels.Length).CopyTo(currentEdges);
        return work / 2;
    }

    /// <summary>Pushes a node's excess on, and relabels it as often as that takes.</summary>
    /// <returns>The work of relabelling.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Discharge<T>(int node)
        where T : struct, IPushDirection
    {
        var (edges, labels) = (graph.Edges, this.labels);
        var (first, end, work) = (graph.Starts.At(node), graph.Starts.At(node + 1), 0);
        var (left, label, at) = (T.Sign * graph.Excess.At(node), labels.At(node), currentEdges.At(node));
        while (label != Stranded)
        {
            for (; at < end; at++)
            {
                ref var edge = ref edges.At(at);
                if (labels.At(edge.Head) < label & T.Room(ref edge) > 0 && (left -= Push<T>(ref edge, left)) == 0)
                    break;
            }

            if (left == 0)
                break;
            var lowest = Barred;
            for (var other = first; other < end; other++)
            {
                ref var edge = ref edges.At(other);
                if (labels.At(edge.Head) < lowest & T.Room(ref edge) > 0 && edge.Head != node)
                    (lowest, at) = (labels.At(edge.Head), other);
            }

            labels.At(node) = label = lowest < labels.Length ? lowest + 1 : Stranded;
            work += WorkPerRelabel + end - first;
        }

        (graph.Excess.At(node), currentEdges.At(node)) = (T.Sign * left, at);
        return work;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Push<T>(ref ResidualGraph.Edge edge, double most)
        where T : struct, IPushDirection
    {
        var amount = Branchless.Min(most, T.Room(ref edge));
        ref var twin = ref graph.Edges.At(edge.Twin);
        T.RoomBack(ref twin) = T.Room(ref edge) -= amount;
        T.Room(ref twin) = T.RoomBack(ref edge) += amount;
        var before = T.Sign * graph.Excess.At(edge.Head);
        graph.Excess.At(edge.Head) = T.Sign * (before + amount);
        if (before <= 0 & before + amount > 0 & edge.Head != terminal)
            nextActive.At(nextCount++) = edge.Head;
        Pushes++;
        return amount;
    }
}
