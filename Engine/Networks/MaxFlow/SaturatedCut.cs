namespace Boxstep;

/// <summary>
/// Finds a maximum flow by way of a cut that is kept saturated: no edge from the source's side to the sink's has a
/// residual. Once no node has an excess or a deficit, the flow is maximum and the cut minimum.
/// </summary>
/// <remarks>
/// A cold start saturates the arcs at the source, or at the sink. After edits the last cut is saturated again, which
/// unbalances only the ends of the edited arcs, as in Hochbaum's pseudoflow method (2008).
/// </remarks>
internal sealed class SaturatedCut
{
    private readonly FlowNetwork network;
    private readonly PushRelabel method;

    public SaturatedCut(FlowNetwork network)
    {
        (this.network, Graph, IsOnSourceSide) = (network, new ResidualGraph(network), new bool[network.NodeCount]);
        method = new PushRelabel(Graph, IsOnSourceSide);
    }

    public ResidualGraph Graph { get; }

    public bool[] IsOnSourceSide { get; }

    public int Source { get; private set; }

    public int Sink { get; private set; }

    public long Pushes => method.Pushes;

    /// <summary>
    /// Starts from the flow of zero. False if arcs that reach the ceiling join the source to the sink.
    /// </summary>
    public bool TryStart(int source, int sink, double ceiling)
    {
        (Source, Sink) = (source, sink);
        Graph.Clear(ceiling);
        var (atSource, atSink) = (Enclose<PushExcess>(source), Enclose<PushDeficit>(sink));
        if (atSource.Nodes.Contains(sink))
            return false;

        // The cut with less capacity leaves less to send back.
        var isAtSource = atSource.Capacity <= atSink.Capacity;
        Array.Fill(IsOnSourceSide, !isAtSource);
        foreach (var node in isAtSource ? atSource.Nodes : atSink.Nodes)
            IsOnSourceSide[node] = isAtSource;
        for (var arc = 0; arc < Graph.ArcCount; arc++)
        {
            if (IsOnSourceSide[network.Tails[arc]] != IsOnSourceSide[network.Heads[arc]])
                TryAbsorb(arc);
        }

        return true;
    }

    /// <summary>Takes up an arc's bounds. False if it crosses the cut, and is too large to be saturated.</summary>
    public bool TryAbsorb(int arc)
    {
        var (leaves, enters) = (IsOnSourceSide[network.Tails[arc]], IsOnSourceSide[network.Heads[arc]]);
        var wish = leaves == enters ? Graph.Flow(arc) : leaves ? network.Uppers[arc] : network.Lowers[arc];
        if (leaves != enters && Math.Abs(wish) >= Graph.Ceiling)
            return false;
        Graph.Move(arc, wish);
        return true;
    }

    /// <summary>Balances the nodes, as far as rounding allows.</summary>
    /// <returns>The stop, if there was one.</returns>
    public SolveStatus? Balance(in Deadline deadline)
    {
        if (method.Drain<PushExcess>(Sink, deadline) is { } stop)
            return stop;
        method.CedeStranded<PushExcess>();
        if (method.Drain<PushDeficit>(Source, deadline) is { } secondStop)
            return secondStop;
        method.CedeStranded<PushDeficit>();

        // The cut is now minimum. What is left over goes back to where it came from.
        return method.Drain<PushExcess>(Source, deadline) ?? method.Drain<PushDeficit>(Sink, deadline);
    }

    /// <summary>A terminal with all that edges at the ceiling join to it, and the capacity around those.</summary>
    private (HashSet<int> Nodes, double Capacity) Enclose<T>(int terminal)
        where T : struct, IPushDirection
    {
        var (inside, pending, capacity) = (new HashSet<int> { terminal }, new Stack<int>([terminal]), 0.0);
        while (pending.TryPop(out var node))
        {
            foreach (ref var edge in Graph.EdgesAt(node))
            {
                if (T.Room(ref edge) >= Graph.Ceiling && inside.Add(edge.Head))
                    pending.Push(edge.Head);
            }
        }

        foreach (var node in inside)
        {
            foreach (ref var edge in Graph.EdgesAt(node))
                capacity += T.Room(ref edge) > 0 && !inside.Contains(edge.Head) ? T.Room(ref edge) : 0;
        }

        return (inside, capacity);
    }
}
