namespace Boxstep;

/// <summary>
/// Shortest paths with negative lengths: Bellman and Ford's method with a first-in first-out queue. After every n
/// corrections the predecessor arcs are searched for a cycle, which can only be one of negative length.
/// </summary>
internal sealed class LabelCorrectingSearch(Digraph graph, double[] distances, int[] predecessors)
{
    /// <summary>
    /// A gain below this share of the numbers added is rounding error. Without it, a cycle such as 0.1 + 0.2 - 0.3
    /// could pass for negative.
    /// </summary>
    private const double DistanceTolerance = 1e-14;

    private readonly Queue<int> queue = new(graph.NodeCount);
    private readonly bool[] isQueued = new bool[graph.NodeCount];
    private readonly int[] visitor = new int[graph.NodeCount];

    /// <summary>The size of the largest distance on the path to each node, which bounds its rounding error.</summary>
    private readonly double[] sizes = new double[graph.NodeCount];
    private int nodeOnCycle;

    /// <summary>Labels the nodes, which start unreached. False if it meets a negative cycle.</summary>
    public bool TryLabel(int origin, ReadOnlySpan<double> lengths)
    {
        queue.Clear();
        Array.Clear(isQueued);
        distances[origin] = sizes[origin] = 0;
        queue.Enqueue(origin);
        var corrections = 0;
        while (queue.TryDequeue(out var node))
        {
            isQueued[node] = false;
            foreach (var (head, arc) in LinksOf(node))
            {
                var through = distances[node] + lengths[arc];
                var size = Branchless.Max(sizes[node], Math.Abs(through));
                var isShorter = through + DistanceTolerance * size < distances[head];
                if (!isShorter || (head == origin && graph.IsTerminal[head]))
                    continue;
                (distances[head], predecessors[head], sizes[head]) = (through, arc, size);
                corrections++;
                if (!isQueued[head] && !graph.IsTerminal[head])
                {
                    isQueued[head] = true;
                    queue.Enqueue(head);
                }
            }
            if (corrections >= graph.NodeCount || queue.Count == 0)
            {
                corrections = 0;
                if (HasCycle())
                    return false;
            }
        }
        return true;
    }

    /// <summary>Writes the nodes reached, parents first, and returns their number.</summary>
    public int ListTree(int origin, Span<int> nodes)
    {
        var count = 0;
        nodes[count++] = origin;
        for (var i = 0; i < count; i++)
        {
            foreach (var (head, arc) in LinksOf(nodes[i]))
            {
                if (predecessors[head] == arc)
                    nodes[count++] = head;
            }
        }
        return count;
    }

    /// <summary>Writes the arcs of the cycle that was met, in order, and returns their number.</summary>
    public int ListCycle(Span<int> arcs)
    {
        var (node, count) = (nodeOnCycle, 0);
        do
        {
            arcs[count++] = predecessors[node];
            node = Parent(node);
        } while (node != nodeOnCycle);
        arcs[..count].Reverse();
        return count;
    }

    private bool HasCycle()
    {
        Array.Fill(visitor, -1);
        for (var start = 0; start < visitor.Length; start++)
        {
            var node = start;
            for (; node >= 0 && visitor[node] < 0; node = Parent(node))
                visitor[node] = start;
            if (node >= 0 && visitor[node] == start)
            {
                nodeOnCycle = node;
                return true;
            }
        }
        return false;
    }

    private int Parent(int node) => predecessors[node] < 0 ? -1 : graph.Tails[predecessors[node]];

    private ReadOnlySpan<Digraph.Link> LinksOf(int node) =>
        graph.Links.AsSpan(graph.FirstLink[node]..graph.FirstLink[node + 1]);
}
