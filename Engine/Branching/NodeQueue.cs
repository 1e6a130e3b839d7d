namespace Boxstep;

/// <summary>
/// The nodes that wait outside a dive, in order of bound and in order of estimate. A node that is taken from one heap
/// stays in the other as an empty entry, until it comes to the top or such entries are the majority.
/// </summary>
internal sealed class NodeQueue<TNode>
{
    /// <summary>One node in so many is taken for its bound, so that the bound keeps rising.</summary>
    private const int BestBoundPeriod = 4;

    private readonly PriorityQueue<Entry, Rank> byBound = new();
    private readonly PriorityQueue<Entry, Rank> byEstimate = new();
    private long taken;

    public int Count { get; private set; }

    /// <summary>Infinite if there is no node.</summary>
    public double LeastBound => Top(byBound)?.Node.Bound ?? double.PositiveInfinity;

    /// <summary>
    /// Among equal keys the newest node comes first, which is the closest to the last. Nodes with estimates are in
    /// order of age among equal bounds, so that none of them waits for ever.
    /// </summary>
    public void Add(OpenNode<TNode> node)
    {
        var entry = new Entry { Node = node };
        byBound.Enqueue(entry, new(node.Bound, node.Estimate is null ? -node.Birth : node.Birth));
        if (node.Estimate is { } estimate)
            byEstimate.Enqueue(entry, new(estimate, -node.Birth));
        Count++;
    }

    /// <summary>Takes the node that is next. There has to be one.</summary>
    public OpenNode<TNode> Take()
    {
        var entry = (++taken % BestBoundPeriod == 0 ? null : Top(byEstimate)) ?? Top(byBound)!;
        var node = entry.Node;
        (entry.Node, entry.IsTaken) = (default, true);
        Count--;
        Compact(byBound);
        Compact(byEstimate);
        return node;
    }

    public void Clear()
    {
        byBound.Clear();
        byEstimate.Clear();
        Count = 0;
    }

    private static Entry? Top(PriorityQueue<Entry, Rank> heap)
    {
        while (heap.TryPeek(out var entry, out _))
        {
            if (!entry.IsTaken)
                return entry;
            heap.Dequeue();
        }
        return null;
    }

    private void Compact(PriorityQueue<Entry, Rank> heap)
    {
        if (heap.Count <= 2 * Count + 1000)
            return;
        var waiting = heap.UnorderedItems.Where(item => !item.Element.IsTaken).ToList();
        heap.Clear();
        heap.EnqueueRange(waiting);
    }

    private sealed class Entry
    {
        public OpenNode<TNode> Node { get; set; }

        public bool IsTaken { get; set; }
    }

    private readonly record struct Rank(double Key, long Tie) : IComparable<Rank>
    {
        public int CompareTo(Rank other) => Key < other.Key ? -1 : Key > other.Key ? 1 : Tie.CompareTo(other.Tie);
    }
}
