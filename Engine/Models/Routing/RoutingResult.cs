using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>
/// The outcome of a solve that sends commodities through a network. Infeasible means that the demand cannot be routed.
/// </summary>
[JsonConverter(typeof(ResultJsonConverter))]
public class RoutingResult : ModelResult
{
    private readonly RoutingSolution solution;

    internal RoutingResult(RoutingSolution solution)
        : base(solution.Status, Sense.Minimize, solution.Primal?.Cost, solution.Bound, solution.Work) =>
        this.solution = solution;

    /// <summary>The total flow on each arc.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public IReadOnlyList<double> Flows => Primal.Flows;

    /// <summary>The paths that carry flow, by commodity.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public IReadOnlyList<CommodityRoute> Routes => Primal.Routes.Value;

    /// <summary>
    /// Whether there are prices. There are none if a demand has no path, or the solve was stopped at once.
    /// </summary>
    public bool HasPrices => solution.Prices is not null;

    /// <summary>
    /// What each arc costs on top of its cost when empty; they prove the bound. If the capacities are too
    /// small, they prove that: routing at these prices alone costs more than all the capacity is worth.
    /// </summary>
    /// <exception cref="InvalidOperationException">There are none.</exception>
    public IReadOnlyList<double> Prices => field ??= Array.AsReadOnly(solution.Prices ?? throw Missing("prices"));

    private (double Cost, double[] Flows, Lazy<CommodityRoute[]> Routes) Primal =>
        solution.Primal ?? throw Missing("solution");

    private protected override (string, object?)[] OwnProperties() =>
    [
        (nameof(Flows), solution.Primal?.Flows),
        (nameof(Routes), solution.Primal?.Routes.Value.Select(route => new (string, object?)[]
        {
            (nameof(route.Commodity), route.Commodity), (nameof(route.Arcs), route.Arcs),
            (nameof(route.Flow), route.Flow),
        })),
        (nameof(HasPrices), HasPrices), (nameof(Prices), solution.Prices),
    ];
}
