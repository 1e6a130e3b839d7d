namespace Boxstep;

/// <summary>
/// Route every commodity at least cost, over arcs whose capacities they share. Demands, capacities and costs may
/// change between solves.
/// </summary>
public sealed class MultiflowProblem
{
    /// <param name="graph">The network.</param>
    /// <param name="costs">Each arc's cost per unit, not negative. Copied.</param>
    /// <param name="capacities">Each arc's capacity, which may be infinite. Copied.</param>
    /// <param name="commodities">What has to be routed. Copied.</param>
    /// <exception cref="ArgumentException">A node does not exist, or a number is missing or out of range.</exception>
    public MultiflowProblem(
        Digraph graph, ReadOnlySpan<double> costs, ReadOnlySpan<double> capacities, ReadOnlySpan<Commodity> commodities)
    {
        ArgumentNullException.ThrowIfNull(graph);
        if (costs.Length != graph.ArcCount || capacities.Length != graph.ArcCount)
            throw new ArgumentException($"There must be a cost and a capacity for each of the {graph.ArcCount} arcs.");
        Graph = graph;
        CostArray = Array.ConvertAll(costs.ToArray(), cost => Commodity.Amount(cost, nameof(costs)));
        CapacityArray = Array.ConvertAll(capacities.ToArray(), capacity => Capacity(capacity, nameof(capacities)));
        CommodityArray = Commodity.Checked(commodities, graph.NodeCount);
    }

    /// <summary>The network.</summary>
    public Digraph Graph { get; }

    /// <summary>Each arc's cost per unit.</summary>
    public IReadOnlyList<double> Costs => field ??= Array.AsReadOnly(CostArray);

    /// <summary>Each arc's capacity.</summary>
    public IReadOnlyList<double> Capacities => field ??= Array.AsReadOnly(CapacityArray);

    /// <summary>What has to be routed.</summary>
    public IReadOnlyList<Commodity> Commodities => field ??= Array.AsReadOnly(CommodityArray);

    internal double[] CostArray { get; }

    internal double[] CapacityArray { get; }

    internal Commodity[] CommodityArray { get; }

    /// <summary>Counts the changes of costs.</summary>
    internal long CostVersion { get; private set; }

    /// <summary>Changes the demand of a commodity.</summary>
    public void SetDemand(int commodity, double demand) =>
        CommodityArray[commodity] = Commodities[commodity] with { Demand = Commodity.Amount(demand, nameof(demand)) };

    /// <summary>Changes the capacity of an arc.</summary>
    public void SetCapacity(int arc, double capacity)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)arc, (uint)Graph.ArcCount, nameof(arc));
        CapacityArray[arc] = Capacity(capacity, nameof(capacity));
    }

    /// <summary>Changes the cost of an arc. The next solve keeps the prices, but finds its paths again.</summary>
    public void SetCost(int arc, double cost)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)arc, (uint)Graph.ArcCount, nameof(arc));
        CostVersion += Commodity.Amount(cost, nameof(cost)) == CostArray[arc] ? 0 : 1;
        CostArray[arc] = cost;
    }

    /// <summary>The whole problem as one linear program, with one flow for each origin.</summary>
    public LinearProgram ToLinearProgram() => new WholeMultiflow(this).Program;

    private static double Capacity(double value, string name) =>
        double.IsPositiveInfinity(value) ? value : Commodity.Amount(value, name);
}
