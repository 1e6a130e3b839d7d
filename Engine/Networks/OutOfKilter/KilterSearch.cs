using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// The labelling step of the out-of-kilter method, as one run of Dijkstra's method (Ahuja, Magnanti and Orlin, 1993,
/// section 9.9). Flow may move along an arc or against it wherever there is room, and a move's length is its reduced
/// cost, or zero if that is negative. Afterwards the potentials are shifted so that the paths found cost nothing.
/// </summary>
internal sealed class KilterSearch(FlowNetwork network, Incidence incidence, ArcFlows flows, double[] potentials,
    double[] excess)
{
    private readonly double[] distances = [.. Enumerable.Repeat(double.PositiveInfinity, network.NodeCount)];
    private readonly int[] predecessors = new int[network.NodeCount];

    /// <summary>
    /// The nodes whose distances are final. Moves of no length lead straight here, past the heap. That is quick, and it
    /// makes the search breadth-first among ties, which bounds the augmentations whatever the capacities are.
    /// </summary>
    private readonly int[] reached = new int[network.NodeCount];
    private NodeHeap heap = new(network.NodeCount);
    private int reachedCount;

    /// <summary>1 if flow goes from the start of the search to its end; -1 if it is fetched from the end.</summary>
    private int sign;

    /// <summary>The costs in force: the network's, or those of a search for corrections.</summary>
    public double[] Costs { get; set; } = network.Costs;

    public long Count { get; private set; }

    /// <summary>How far the last search went.</summary>
    public double Radius { get; private set; }

    public ReadOnlySpan<int> Reached => reached.AsSpan(0, reachedCount);

    /// <summary>The nearest node whose imbalance is of the opposite sign; -1 if none can be reached.</summary>
    public int FindImbalance(int start, int sign)
    {
        Begin(start, sign);
        var found = Grow(target: -1, double.PositiveInfinity);
        if (found >= 0)
            ShiftPotentials(distances[found]);
        return found;
    }

    /// <summary>
    /// Whether there is a path shorter than the limit by a margin. If not, the potentials close that gap.
    /// </summary>
    public bool FindPath(int start, int target, double limit, double margin)
    {
        Begin(start, sign: 1);
        var found = Grow(target, limit) >= 0;
        ShiftPotentials(found ? distances[target] : limit);
        return found && Radius < limit - margin;
    }

    /// <summary>The most that the path to a node can carry.</summary>
    public double Room(int end)
    {
        var room = double.PositiveInfinity;
        for (var node = end; predecessors[node] is var arc and >= 0; node = Other(arc, node))
            room = Math.Min(room, Room(arc, Rises(arc, node)));
        return room;
    }

    /// <summary>The cost of the path to a node, at the network's own costs.</summary>
    public CycleCost Cost(int end)
    {
        var cost = default(CycleCost);
        for (var node = end; predecessors[node] is var arc and >= 0; node = Other(arc, node))
            cost.Add(Rises(arc, node) ? network.Costs[arc] : -network.Costs[arc]);
        return cost;
    }

    public void Augment(int end, double amount)
    {
        for (var node = end; predecessors[node] is var arc and >= 0; node = Other(arc, node))
            Move(arc, Rises(arc, node), amount);
    }

    /// <summary>Changes a flow. One that uses up its room, but for rounding, lands exactly on the bound.</summary>
    public void Move(int arc, bool rises, double amount) => flows[arc] =
        Room(arc, rises) <= amount + flows.RoundingError
        ? (rises ? network.Uppers[arc] : network.Lowers[arc])
        : Math.Clamp(flows[arc] + (rises ? amount : -amount), network.Lowers[arc], network.Uppers[arc]);

    public void ListPath(int end, List<Arc> path)
    {
        path.Clear();
        for (var node = end; predecessors[node] is var arc and >= 0; node = Other(arc, node))
            path.Add(new Arc(arc));
        path.Reverse();
    }

    /// <summary>
    /// Replaces the potentials, which searches only push further apart, by the least non-negative ones that keep the
    /// same arcs in kilter. These are sums of costs along paths, and so are free of old rounding errors.
    /// </summary>
    public void Normalize()
    {
        Forget();
        sign = 1;
        var lowest = potentials.Length > 0 ? VectorScans.Range(potentials).Least : 0;
        for (var node = 0; node < potentials.Length; node++)
        {
            (distances[node], predecessors[node]) = (potentials[node] - lowest, -1);
            heap.Add(node, distances[node] + 0.0);
        }
        Grow(target: int.MaxValue, double.PositiveInfinity);
        foreach (var node in Reached)
        {
            potentials[node] = predecessors[node] is var arc and >= 0
                ? potentials[Other(arc, node)] - (Rises(arc, node) ? Costs[arc] : -Costs[arc])
                : 0;
        }
    }

    private void Begin(int start, int sign)
    {
        Forget();
        Count++;
        (this.sign, distances[start], predecessors[start], reached[reachedCount++]) = (sign, 0, -1, start);
    }

    private void Forget()
    {
        foreach (var node in Reached)
            distances[node] = double.PositiveInfinity;
        foreach (var node in heap.Nodes)
            distances[node] = double.PositiveInfinity;
        heap.Clear();
        reachedCount = 0;
    }

    /// <summary>
    /// Grows the tree of shortest paths until it holds the target, or with none, an opposite imbalance.
    /// </summary>
    private int Grow(int target, double limit)
    {
        for (int scanned = 0, tested = 0; ; scanned++)
        {
            if (scanned == reachedCount)
            {
                if (heap.Count == 0 || heap.LeastKey >= limit)
                    return -1;
                reached[reachedCount++] = heap.RemoveLeast();
            }
            for (; tested < reachedCount; tested++)
            {
                if (target < 0 ? sign * excess[reached[tested]] < 0 : reached[tested] == target)
                    return reached[tested];
            }
            var node = reached[scanned];
            Relax(node, incidence.Leaving(node), rises: sign > 0, limit);
            Relax(node, incidence.Entering(node), rises: sign < 0, limit);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Relax(int node, ReadOnlySpan<Incidence.End> ends, bool rises, double limit)
    {
        var (here, potential, costs) = (distances[node], potentials[node], Costs);
        foreach (var (arc, other) in ends)
        {
            var known = distances[other];
            if (Room(arc, rises) <= 0 || known <= here)
                continue;
            var length = (rises ? costs[arc] : -costs[arc]) + sign * (potentials[other] - potential);
            var through = length > 0 ? here + length : here;
            if (through >= known || through >= limit)
                continue;
            (distances[other], predecessors[other]) = (through, arc);
            if (!double.IsInfinity(known))
                heap.Decrease(other, through);
            else if (through == here)
                reached[reachedCount++] = other;
            else
                heap.Add(other, through);
        }
    }

    private void ShiftPotentials(double radius)
    {
        Radius = radius;
        foreach (var node in Reached)
            potentials[node] += sign * (radius - distances[node]);
    }

    private double Room(int arc, bool rises) =>
        rises ? network.Uppers[arc] - flows[arc] : flows[arc] - network.Lowers[arc];

    /// <summary>Whether the flow rises on the arc by which the search came to a node.</summary>
    private bool Rises(int arc, int node) => (network.Heads[arc] == node) == (sign > 0);

    private int Other(int arc, int node) => network.Tails[arc] + network.Heads[arc] - node;
}
