using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>
/// The outcome of a solve of a <see cref="ConstrainedFlowProblem"/>. Its objective includes the charges of the arcs
/// that carry flow. An unbounded result holds no solution.
/// </summary>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class ConstrainedFlowResult : ModelResult
{
    private readonly double[]? flows;
    private readonly double[]? uses;
    private readonly IReadOnlyList<double>? point;
    private readonly IReadOnlyList<double>? prices;

    internal ConstrainedFlowResult(
        DecompositionDirection direction, RelaxedFlow outcome, (double[] Flows, double[] Uses, double Cost)? solution,
        ModelStatistics statistics)
        : base(outcome.Status, Sense.Minimize, solution?.Cost, outcome.Bound, statistics) =>
        (Direction, flows, uses, point, prices) =
            (direction, solution?.Flows, solution?.Uses, outcome.Point, outcome.Prices);

    /// <summary>The direction that was taken: by price or by resource.</summary>
    public DecompositionDirection Direction { get; }

    /// <summary>The flows, by the index of the arc. Needs a solution.</summary>
    public IReadOnlyList<double> Flows => flows ?? throw Missing();

    /// <summary>Whether the driver found a <see cref="Point"/>.</summary>
    public bool HasPoint => point is not null;

    /// <summary>
    /// The driver's best point, from which a related solve can start. By price, it is the price of each resource. By
    /// resource, it is the capacity of each arc that uses any, in the order of the arcs. With charges, it belongs to
    /// the relaxation at the root of the search.
    /// </summary>
    public IReadOnlyList<double> Point => field ??= [.. point ?? throw Missing()];

    /// <summary>Whether <see cref="Price"/> is known, as it is at the optimum of a problem without charges.</summary>
    public bool HasPrices => prices is not null;

    /// <summary>
    /// Whether <see cref="Potential"/> and <see cref="ReducedCost"/> are known. They need the prices, and one more
    /// solve of the network, which the first question makes.
    /// </summary>
    public bool HasPotentials => PricedOptimum?.Value is not null;

    internal Lazy<FlowResult?>? PricedOptimum { private get; init; }

    internal NetworkMark Mark { private get; init; }

    private FlowResult Duals => PricedOptimum?.Value ?? throw Missing("potentials");

    /// <summary>A node's potential, with the resources paid for. Needs <see cref="HasPotentials"/>.</summary>
    public double Potential(Node node) => Duals.Potential(node);

    /// <summary>An arc's reduced cost, with the resources paid for. Needs <see cref="HasPotentials"/>.</summary>
    public double ReducedCost(Arc arc) => Duals.ReducedCost(arc);

    /// <summary>The flow on an arc. Needs a solution.</summary>
    public double Flow(Arc arc) => Flows[Mark.IndexOf(arc, Flows.Count)];

    /// <summary>How much of a resource the flow uses. Needs a solution.</summary>
    public double Use(FlowResource resource) => At(uses ?? throw Missing(), resource.Index, nameof(resource));

    /// <summary>What one more unit of a resource would save, at most. It is never negative.</summary>
    /// <exception cref="InvalidOperationException"><see cref="HasPrices"/> is false.</exception>
    public double Price(FlowResource resource) => At(prices ?? throw Missing(), resource.Index, nameof(resource));

    private static double At(IReadOnlyList<double> values, int index, string name) => (uint)index < (uint)values.Count
        ? values[index]
        : throw new ArgumentOutOfRangeException(name, index, "It was not in the problem that was solved.");

    private protected override (string, object?)[] OwnProperties() =>
    [
        (nameof(Direction), Direction), (nameof(Flows), flows), ("Uses", uses), (nameof(HasPoint), HasPoint),
        (nameof(Point), point), (nameof(HasPrices), HasPrices), ("Prices", prices),
    ];
}
