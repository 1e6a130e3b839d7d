using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// A pseudoflow on a network: flows within the bounds, which may leave an excess or a deficit at any node. Each arc is
/// two edges, one at either end, and an edge's residual is how much more can be sent along it.
/// </summary>
internal sealed class ResidualGraph
{
    private readonly FlowNetwork network;

    /// <summary>The edge of each arc that leaves its tail.</summary>
    private readonly int[] edgeOf;

    /// <summary>Each arc's lower bound, as the residuals have it.</summary>
    private readonly double[] lowers;

    public ResidualGraph(FlowNetwork network)
    {
        (this.network, NodeCount, ArcCount) = (network, network.NodeCount, network.ArcCount);
        var (tails, heads) = (network.Tails, network.Heads);
        var starts = Starts = new int[NodeCount + 1];
        var edges = Edges = GC.AllocateUninitializedArray<Edge>(2 * ArcCount);
        (edgeOf, lowers, Excess) = (new int[ArcCount], new double[ArcCount], new double[NodeCount]);
        for (var arc = 0; arc < ArcCount; arc++)
        {
            starts[tails[arc]]++;
            starts[heads[arc]]++;
        }

        for (var node = 0; node < NodeCount; node++)
            starts[node + 1] += starts[node];
        for (var arc = ArcCount - 1; arc >= 0; arc--)
        {
            var (forward, backward) = (--starts[tails[arc]], --starts[heads[arc]]);
            (edges[forward], edges[backward]) = (new Edge(heads[arc], backward), new Edge(tails[arc], forward));
            edgeOf[arc] = forward;
        }
    }

    public int NodeCount { get; }

    public int ArcCount { get; }

    /// <summary>The edges at node v are <c>Edges[Starts[v]..Starts[v + 1]]</c>.</summary>
    public int[] Starts { get; }

    public Edge[] Edges { get; }

    /// <summary>The flow into each node less the flow out of it.</summary>
    public double[] Excess { get; }

    /// <summary>Larger bounds are cut down to this, so that they do not drown the digits of the flows.</summary>
    public double Ceiling { get; private set; } = double.PositiveInfinity;

    /// <summary>Goes back to the flow of zero.</summary>
    public void Clear(double ceiling)
    {
        Ceiling = ceiling;
        Array.Clear(Excess);
        for (var arc = 0; arc < ArcCount; arc++)
            Place(arc, 0);
    }

    public double Flow(int arc)
    {
        ref var edge = ref Edges[edgeOf[arc]];
        return edge.Back + lowers[arc];
    }

    /// <summary>
    /// Takes up an arc's present bounds, and moves its flow as near to a wish as they allow. Its ends keep the rest.
    /// </summary>
    public void Move(int arc, double wish)
    {
        var old = Flow(arc);
        var change = Place(arc, wish) - old;
        Excess[network.Tails[arc]] -= change;
        Excess[network.Heads[arc]] += change;
    }

    public Span<Edge> EdgesAt(int node) => Edges.AsSpan(Starts[node]..Starts[node + 1]);

    private double Place(int arc, double wish)
    {
        var (lower, upper) = (Math.Max(network.Lowers[arc], -Ceiling), Math.Min(network.Uppers[arc], Ceiling));
        var flow = Math.Clamp(wish, lower, upper);
        ref var forward = ref Edges[edgeOf[arc]];
        ref var backward = ref Edges[forward.Twin];
        forward.Residual = backward.Back = upper - flow;
        forward.Back = backward.Residual = flow - lower;
        lowers[arc] = lower;
        return flow;
    }

    /// <summary>It keeps the residual of its twin too, so that a search backwards reads memory in order.</summary>
    internal struct Edge(int head, int twin)
    {
        public readonly int Head = head;
        public readonly int Twin = twin;
        public double Residual;
        public double Back;
    }
}

/// <summary>Whether excess is pushed along the edges, or deficit against them. One is the other's mirror.</summary>
internal interface IPushDirection
{
    /// <summary>What an excess is multiplied by to give the amount that has to move.</summary>
    static abstract double Sign { get; }

    /// <summary>How much can move from the edge's own node to its head.</summary>
    static abstract ref double Room(ref ResidualGraph.Edge edge);

    /// <summary>How much can move from its head to its own node.</summary>
    static abstract ref double RoomBack(ref ResidualGraph.Edge edge);
}

internal readonly struct PushExcess : IPushDirection
{
    public static double Sign => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Room(ref ResidualGraph.Edge edge) => ref edge.Residual;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double RoomBack(ref ResidualGraph.Edge edge) => ref edge.Back;
}

internal readonly struct PushDeficit : IPushDirection
{
    public static double Sign => -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Room(ref ResidualGraph.Edge edge) => ref edge.Back;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double RoomBack(ref ResidualGraph.Edge edge) => ref edge.Residual;
}
