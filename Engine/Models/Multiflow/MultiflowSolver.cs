namespace Boxstep;

/// <summary>Solves multicommodity flow by pricing the capacities, with shortest paths as the subproblem.</summary>
public sealed class MultiflowSolver
{
    private readonly MultiflowProblem problem;
    private readonly SharedCapacities capacities;
    private readonly RoutingDual dual;
    private readonly UseGuard guard = new();

    /// <summary>A solver that follows the edits of its problem.</summary>
    public MultiflowSolver(MultiflowProblem problem, BoxstepOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        this.problem = problem;
        capacities = new SharedCapacities(problem);
        dual = new RoutingDual(problem.Graph, problem.CommodityArray, capacities, options ?? new BoxstepOptions());
    }

    /// <summary>Solves the problem, going on from the prices and paths of the last solve.</summary>
    /// <param name="start">Other prices to start from, one for each arc.</param>
    /// <param name="progress">Told the state after each call of the oracle.</param>
    /// <param name="cancellationToken">Ends the solve with the best solution and bound so far.</param>
    public RoutingResult Solve(
        IReadOnlyList<double>? start = null, IProgress<BoxstepProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using var use = guard.Enter();
        return new(dual.Solve(problem.CommodityArray, start, capacities.Ceiling(), progress, cancellationToken));
    }
}
