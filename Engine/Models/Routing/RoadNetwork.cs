namespace Boxstep;

/// <summary>Roads and the trips to be made on them. Demands and capacities may change between solves.</summary>
public sealed class RoadNetwork
{
    /// <param name="nodeCount">The number of nodes.</param>
    /// <param name="links">The roads. Copied.</param>
    /// <param name="trips">The trips. Copied.</param>
    /// <param name="firstThroughNode">
    /// Nodes before this one are zones, where trips start and end but never pass.
    /// </param>
    /// <exception cref="ArgumentException">A node does not exist, or a number is out of range.</exception>
    public RoadNetwork(
        int nodeCount, ReadOnlySpan<RoadLink> links, ReadOnlySpan<Commodity> trips, int firstThroughNode = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstThroughNode);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(firstThroughNode, nodeCount);
        LinkArray = Array.ConvertAll(links.ToArray(), link => Checked(link, nameof(links)));
        TripArray = Commodity.Checked(trips, nodeCount);
        Graph = new Digraph(
            nodeCount, Array.ConvertAll(LinkArray, link => link.From), Array.ConvertAll(LinkArray, link => link.To),
            [.. Enumerable.Range(0, firstThroughNode)]);
    }

    /// <summary>The number of nodes.</summary>
    public int NodeCount => Graph.NodeCount;

    /// <summary>Each node's number in the file that it was read from; otherwise its index plus 1.</summary>
    public IReadOnlyList<long> NodeNumbers
    {
        get => field ??= [.. Enumerable.Range(1, NodeCount).Select(number => (long)number)];
        internal init;
    }

    /// <summary>The roads.</summary>
    public IReadOnlyList<RoadLink> Links => field ??= Array.AsReadOnly(LinkArray);

    /// <summary>The trips.</summary>
    public IReadOnlyList<Commodity> Trips => field ??= Array.AsReadOnly(TripArray);

    internal Digraph Graph { get; }

    internal RoadLink[] LinkArray { get; }

    internal Commodity[] TripArray { get; }

    /// <summary>Changes the demand of one of <see cref="Trips"/>.</summary>
    public void SetDemand(int trip, double demand) =>
        TripArray[trip] = Trips[trip] with { Demand = Commodity.Amount(demand, nameof(demand)) };

    /// <summary>Changes the capacity of one of <see cref="Links"/>.</summary>
    public void SetCapacity(int link, double capacity) =>
        LinkArray[link] = Checked(Links[link] with { Capacity = capacity }, nameof(capacity));

    private static RoadLink Checked(RoadLink link, string name) =>
        link.Fault is { } fault ? throw new ArgumentException($"Not a valid link: {fault}.", name) : link;
}
