namespace Boxstep;

/// <summary>
/// Finds the user equilibrium, in which no trip has a faster route than its own. It minimises the sum of the integrals
/// of the travel times (Beckmann, McGuire and Winsten, 1956), by pricing the link flows.
/// </summary>
public sealed class TrafficSolver : ModelSolver<IReadOnlyList<double>, TrafficResult>
{
    private readonly RoutingDual dual;

    /// <summary>A solver that follows the edits of its network.</summary>
    public TrafficSolver(RoadNetwork roads, BoxstepOptions? options = null)
        : base(options)
    {
        Roads = roads ?? throw new ArgumentNullException(nameof(roads));
        dual = new RoutingDual(roads.Graph, roads.TripArray, new CongestedLinks(roads));
    }

    /// <summary>The roads and trips that are solved.</summary>
    public RoadNetwork Roads { get; }

    /// <inheritdoc cref="MultiflowSolver.Solve(IReadOnlyList{double}, IProgress{ModelProgress}, CancellationToken)"/>
    public TrafficResult Solve(
        IReadOnlyList<double>? start = null, IProgress<ModelProgress>? progress = null,
        CancellationToken cancellationToken = default) => Record(Run, start, progress, cancellationToken);

    private protected override TrafficResult Run(
        IReadOnlyList<double>? start, IProgress<ModelProgress>? progress, CancellationToken cancellationToken)
    {
        start = Checked(start, Roads.Links.Count);
        var deadline = new Deadline(Options.TimeLimit, cancellationToken, Options.TimeProvider);
        var solution = dual.Solve(Roads.TripArray, start, ceiling: null, Options, progress, deadline);
        return new(solution, [.. Roads.LinkArray]);
    }
}
