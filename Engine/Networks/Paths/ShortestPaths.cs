using System.Numerics;
using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// Shortest paths from one origin at a time. It is a workspace for one thread: a search allocates nothing, takes its
/// own arc lengths, and replaces the answer of the search before.
/// </summary>
public sealed class ShortestPaths
{
    private readonly UseGuard guard = new();
    private readonly double[] distances;
    private readonly int[] predecessors;
    private readonly int[] order;
    private readonly bool[] isTarget;
    private NodeHeap heap;
    private LabelCorrectingSearch? labelCorrecting;
    private int reachedCount;
    private int cycleLength;

    /// <summary>Makes a workspace for searches of a graph.</summary>
    public ShortestPaths(Digraph graph)
    {
        ArgumentNullException.ThrowIfNull(graph);
        Graph = graph;
        distances = new double[graph.NodeCount];
        predecessors = new int[graph.NodeCount];
        order = new int[graph.NodeCount];
        isTarget = new bool[graph.NodeCount];
        heap = new NodeHeap(graph.NodeCount);
        ForgetAll();
    }

    /// <summary>The graph that is searched.</summary>
    public Digraph Graph { get; }

    /// <summary>The distance of each node from the origin; infinite if the search did not reach it.</summary>
    /// <exception cref="InvalidOperationException">The search met a negative cycle.</exception>
    public ReadOnlySpan<double> Distances => Answer(distances);

    /// <summary>The last arc of the shortest path to each node; -1 for the origin and for nodes not reached.</summary>
    /// <exception cref="InvalidOperationException">The search met a negative cycle.</exception>
    public ReadOnlySpan<int> PredecessorArcs => Answer(predecessors);

    /// <summary>
    /// The nodes reached, the origin first and each after the tail of its predecessor arc. One pass from the end loads
    /// demands on to the tree of shortest paths.
    /// </summary>
    /// <exception cref="InvalidOperationException">The search met a negative cycle.</exception>
    public ReadOnlySpan<int> Reached => Answer(order)[..reachedCount];

    /// <summary>The arcs, in order, of the cycle of negative length that the last search met.</summary>
    /// <exception cref="InvalidOperationException">It met none.</exception>
    public ReadOnlySpan<int> NegativeCycle => cycleLength > 0
        ? order.AsSpan(0, cycleLength)
        : throw new InvalidOperationException("The last search met no negative cycle.");

    /// <summary>
    /// Computes the distances between all pairs of nodes, with the origins shared among threads.
    /// </summary>
    /// <param name="graph">The graph, of n nodes.</param>
    /// <param name="lengths">The length of each arc.</param>
    /// <param name="threads">The most threads to use; null for all cores.</param>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>The distance from i to j at index i n + j; infinite where there is no path.</returns>
    /// <exception cref="ArgumentException">The lengths are not valid, or make a negative cycle.</exception>
    public static double[] AllPairs(Digraph graph, ReadOnlySpan<double> lengths, int? threads = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads ?? 1, nameof(threads));
        var n = graph.NodeCount;
        if ((long)n * n > Array.MaxLength)
            throw new ArgumentException($"The distances between {n} nodes do not fit one array.", nameof(graph));
        var anyNegative = CheckLengths(graph, lengths);
        var shared = lengths.ToArray();
        var table = GC.AllocateUninitializedArray<double>(n * n);
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount,
            CancellationToken = cancellationToken,
        };
        var loop = Parallel.For(0, n, options, () => new ShortestPaths(graph), (origin, state, paths) =>
        {
            if (paths.Search(origin, shared, [], anyNegative))
                paths.distances.CopyTo(table, origin * n);
            else
                state.Stop();
            return paths;
        }, _ => { });
        return loop.IsCompleted
            ? table
            : throw new ArgumentException("The lengths make a negative cycle; Search finds it.", nameof(lengths));
    }

    /// <summary>
    /// Finds the shortest paths from an origin: by Dijkstra's method in O(m log n) time, or, if any length is
    /// negative, by Bellman and Ford's in O(m n) at worst.
    /// </summary>
    /// <param name="origin">Where the paths start.</param>
    /// <param name="lengths">The length of each arc. An infinite length closes its arc.</param>
    /// <param name="targets">If any are given, the search may stop once it has reached them all.</param>
    /// <returns>False if a <see cref="NegativeCycle"/> can be reached from the origin.</returns>
    /// <exception cref="ArgumentException">A node does not exist, or a length is missing, NaN or -∞.</exception>
    public bool Search(int origin, ReadOnlySpan<double> lengths, ReadOnlySpan<int> targets = default)
    {
        using var use = guard.Enter();
        Graph.CheckNodes([origin], nameof(origin));
        Graph.CheckNodes(targets, nameof(targets));
        return Search(origin, lengths, targets, CheckLengths(Graph, lengths));
    }

    /// <summary>
    /// Dijkstra's method, for a caller who knows that no length is negative: it saves a pass over them.
    /// </summary>
    internal void SearchNonNegative(int origin, ReadOnlySpan<double> lengths, ReadOnlySpan<int> targets = default)
    {
        Forget();
        var waiting = 0;
        foreach (var target in targets)
        {
            waiting += isTarget[target] ? 0 : 1;
            isTarget[target] = true;
        }
        Settle(origin, lengths, waiting);
        foreach (var target in targets)
            isTarget[target] = false;

        // The labels of the nodes still waiting are only upper bounds.
        Forget(heap.Nodes);
        heap.Clear();
    }

    private bool Search(int origin, ReadOnlySpan<double> lengths, ReadOnlySpan<int> targets, bool anyNegative)
    {
        if (!anyNegative)
        {
            SearchNonNegative(origin, lengths, targets);
            return true;
        }
        Forget();
        labelCorrecting ??= new LabelCorrectingSearch(Graph, distances, predecessors);
        if (labelCorrecting.TryLabel(origin, lengths))
            reachedCount = labelCorrecting.ListTree(origin, order);
        else
            cycleLength = labelCorrecting.ListCycle(order);
        return cycleLength == 0;
    }

    private void Settle(int origin, ReadOnlySpan<double> lengths, int waiting)
    {
        var (firstLink, links, isTerminal) = (Graph.FirstLink, Graph.Links, Graph.IsTerminal);
        var (distances, predecessors) = (this.distances, this.predecessors);
        var heap = this.heap;
        var count = 0;
        distances[origin] = 0;
        for (var node = origin; ; node = heap.RemoveLeast())
        {
            order[count++] = node;
            if (isTarget[node] && --waiting == 0)
                break;
            if (!isTerminal[node] || node == origin)
            {
                var here = distances[node];
                for (int k = firstLink[node], end = firstLink[node + 1]; k < end; k++)
                {
                    var (head, arc) = (links[k].Head, links[k].Arc);
                    var (through, known) = (here + lengths[arc], distances[head]);
                    if (!(through < known))
                        continue;
                    if (through < here)
                        ThrowNegative(arc);
                    distances[head] = through;
                    predecessors[head] = arc;
                    if (double.IsPositiveInfinity(known))
                        heap.Add(head, through);
                    else
                        heap.Decrease(head, through);
                }
            }
            if (heap.Count == 0)
                break;
        }
        this.heap = heap;
        reachedCount = count;
    }

    /// <summary>The heap checks nothing, so a broken promise must not get as far as reopening a settled node.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ThrowNegative(int arc)
    {
        heap = new NodeHeap(Graph.NodeCount);
        Array.Clear(isTarget);
        ForgetAll();
        throw new InvalidOperationException($"Arc {arc} has a negative length in a search that allows none.");
    }

    private void Forget()
    {
        if (cycleLength > 0 || reachedCount > distances.Length / 16)
            ForgetAll();
        else
            Forget(order.AsSpan(0, reachedCount));
    }

    private void Forget(ReadOnlySpan<int> nodes)
    {
        foreach (var node in nodes)
            (distances[node], predecessors[node]) = (double.PositiveInfinity, -1);
    }

    private void ForgetAll()
    {
        distances.AsSpan().Fill(double.PositiveInfinity);
        predecessors.AsSpan().Fill(-1);
        (reachedCount, cycleLength) = (0, 0);
    }

    private ReadOnlySpan<T> Answer<T>(T[] values) => cycleLength == 0
        ? values
        : throw new InvalidOperationException("The last search met a negative cycle, so there are no shortest paths.");

    /// <returns>Whether any length is negative.</returns>
    private static bool CheckLengths(Digraph graph, ReadOnlySpan<double> lengths)
    {
        if (lengths.Length != graph.ArcCount)
            throw new ArgumentException($"There are {lengths.Length} lengths for {graph.ArcCount} arcs.",
                nameof(lengths));
        var (arc, width, anyNegative) = (0, Vector<double>.Count, false);
        while (arc <= lengths.Length - width && Vector.GreaterThanOrEqualAll(new(lengths[arc..]), Vector<double>.Zero))
            arc += width;
        for (; arc < lengths.Length; arc++)
        {
            if (!(lengths[arc] > double.NegativeInfinity))
                throw new ArgumentException($"The length of arc {arc} is NaN or minus infinity.", nameof(lengths));
            anyNegative |= lengths[arc] < 0;
        }
        return anyNegative;
    }
}
