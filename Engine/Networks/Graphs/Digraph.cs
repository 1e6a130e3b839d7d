namespace Boxstep;

/// <summary>
/// A directed graph of fixed shape, stored for fast searches. Nodes and arcs count from 0, and arcs keep the order in
/// which they were given. It is immutable, so any number of threads may search it at once.
/// </summary>
public sealed class Digraph
{
    private readonly int[] tails;
    private readonly int[] heads;

    /// <summary>Builds the graph in linear time. Loops and parallel arcs are allowed.</summary>
    /// <param name="nodeCount">The number of nodes.</param>
    /// <param name="tails">The node that each arc leaves.</param>
    /// <param name="heads">The node that each arc enters.</param>
    /// <param name="terminals">Nodes at which a path may start or end, but through which none may pass.</param>
    /// <exception cref="ArgumentException">The spans differ in length, or name a node that does not exist.</exception>
    public Digraph(int nodeCount, ReadOnlySpan<int> tails, ReadOnlySpan<int> heads,
        ReadOnlySpan<int> terminals = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(nodeCount);
        if (tails.Length != heads.Length)
            throw new ArgumentException($"There are {tails.Length} tails and {heads.Length} heads.", nameof(heads));
        NodeCount = nodeCount;
        this.tails = tails.ToArray();
        this.heads = heads.ToArray();
        CheckNodes(this.tails, nameof(tails));
        CheckNodes(this.heads, nameof(heads));
        CheckNodes(terminals, nameof(terminals));

        FirstLink = new int[nodeCount + 1];
        foreach (var tail in this.tails)
            FirstLink[tail]++;
        for (var node = 0; node < nodeCount; node++)
            FirstLink[node + 1] += FirstLink[node];
        Links = new Link[ArcCount];
        for (var arc = ArcCount - 1; arc >= 0; arc--)
            Links[--FirstLink[this.tails[arc]]] = new Link(this.heads[arc], arc);
        IsTerminal = new bool[nodeCount];
        foreach (var node in terminals)
            IsTerminal[node] = true;
    }

    /// <summary>The number of nodes.</summary>
    public int NodeCount { get; }

    /// <summary>The number of arcs.</summary>
    public int ArcCount => tails.Length;

    /// <summary>The node that each arc leaves.</summary>
    public ReadOnlySpan<int> Tails => tails;

    /// <summary>The node that each arc enters.</summary>
    public ReadOnlySpan<int> Heads => heads;

    /// <summary>The arcs that leave node v are <c>Links[FirstLink[v]..FirstLink[v + 1]]</c>.</summary>
    internal int[] FirstLink { get; }

    internal Link[] Links { get; }

    internal bool[] IsTerminal { get; }

    internal void CheckNodes(ReadOnlySpan<int> nodes, string parameter)
    {
        foreach (var node in nodes)
        {
            if ((uint)node >= (uint)NodeCount)
                throw new ArgumentOutOfRangeException(parameter, node, $"The graph has {NodeCount} nodes, from 0.");
        }
    }

    internal readonly record struct Link(int Head, int Arc);
}
