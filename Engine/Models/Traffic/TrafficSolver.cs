namespace Boxstep;

/// <summary>
/// Finds the user equilibrium, in which no trip has a faster route than its own. It minimises the sum of the integrals
/// of the travel times (Beckmann, McGuire and Winsten, 1956), by pricing the link flows.
/// </summary>
public sealed class TrafficSolver
{
    private readonly RoadNetwork roads;
    private readonly RoutingDual dual;
    private readonly UseGuard guard = new();

    /// <summary>A solver that follows the edits of its network.</summary>
    public TrafficSolver(RoadNetwork roads, BoxstepOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(roads);
        this.roads = roads;
        options ??= new BoxstepOptions();
        dual = new RoutingDual(roads.Graph, roads.TripArray, new CongestedLinks(roads), options);
    }

    /// <inheritdoc cref="MultiflowSolver.Solve"/>
    public TrafficResult Solve(
        IReadOnlyList<double>? start = null, IProgress<BoxstepProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using var use = guard.Enter();
        var solution = dual.Solve(roads.TripArray, start, ceiling: null, progress, cancellationToken);
        return new(solution, [.. roads.LinkArray]);
    }
}
