namespace Boxstep;

/// <summary>
/// Solves network design by pricing the link flows, with shortest routes and a continuous knapsack as the subproblem.
/// </summary>
public sealed class NetworkDesignSolver
{
    private readonly RoadNetwork roads;
    private readonly ExpandableLinks links;
    private readonly RoutingDual dual;
    private readonly UseGuard guard = new();

    /// <summary>A solver that follows the edits of its problem.</summary>
    public NetworkDesignSolver(NetworkDesignProblem problem, BoxstepOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new BoxstepOptions();
        roads = problem.Roads;
        links = new ExpandableLinks(problem, splitsByLink: !options.SingleCut);
        dual = new RoutingDual(roads.Graph, roads.TripArray, links, options);
    }

    /// <inheritdoc cref="MultiflowSolver.Solve"/>
    public NetworkDesignResult Solve(
        IReadOnlyList<double>? start = null, IProgress<BoxstepProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using var use = guard.Enter();
        var solution = dual.Solve(roads.TripArray, start, ceiling: null, progress, cancellationToken);
        return new(solution, solution.Primal is { } primal ? links.BestExpansions(primal.Flows).ToArray() : null);
    }
}
