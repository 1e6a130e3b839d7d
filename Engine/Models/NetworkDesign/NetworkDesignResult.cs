using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>
/// The outcome of a network design: a routing, whose objective is the total travel time, and the expansions.
/// </summary>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class NetworkDesignResult : RoutingResult
{
    private readonly double[]? expansions;

    internal NetworkDesignResult(RoutingSolution solution, double[]? expansions)
        : base(solution) => this.expansions = expansions;

    /// <summary>How far each link is expanded, from 0 to 1.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public IReadOnlyList<double> Expansions => expansions ?? throw Missing();

    private protected override (string, object?)[] OwnProperties() =>
        [.. base.OwnProperties(), (nameof(Expansions), expansions)];
}
