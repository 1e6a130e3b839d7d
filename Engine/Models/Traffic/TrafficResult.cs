using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>A user equilibrium: a routing, whose objective is Beckmann's sum, and the travel times.</summary>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class TrafficResult : RoutingResult
{
    private readonly RoadLink[] links;

    internal TrafficResult(RoutingSolution solution, RoadLink[] links)
        : base(solution) => this.links = links;

    /// <summary>Each link's travel time at its flow.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public IReadOnlyList<double> Times => field ??= [.. links.Zip(Flows, (link, flow) => link.TimeAt(flow))];

    private protected override (string, object?)[] OwnProperties() =>
        [.. base.OwnProperties(), (nameof(Times), HasSolution ? Times : null)];
}
