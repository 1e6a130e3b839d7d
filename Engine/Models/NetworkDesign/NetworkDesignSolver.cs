namespace Boxstep;

/// <summary>
/// Solves network design by pricing the link flows, with shortest routes and a continuous knapsack as the subproblem.
/// </summary>
public sealed class NetworkDesignSolver : ModelSolver<IReadOnlyList<double>, NetworkDesignResult>
{
    private (ExpandableLinks Links, RoutingDual Dual, bool SingleCut)? kept;

    /// <summary>A solver that follows the edits of its problem.</summary>
    public NetworkDesignSolver(NetworkDesignProblem problem, BoxstepOptions? options = null)
        : base(options) => Problem = problem ?? throw new ArgumentNullException(nameof(problem));

    /// <summary>The problem that is solved.</summary>
    public NetworkDesignProblem Problem { get; }

    /// <inheritdoc cref="MultiflowSolver.Solve(IReadOnlyList{double}, IProgress{ModelProgress}, CancellationToken)"/>
    public NetworkDesignResult Solve(
        IReadOnlyList<double>? start = null, IProgress<ModelProgress>? progress = null,
        CancellationToken cancellationToken = default) => Record(Run, start, progress, cancellationToken);

    private protected override NetworkDesignResult Run(
        IReadOnlyList<double>? start, IProgress<ModelProgress>? progress, CancellationToken cancellationToken)
    {
        var (roads, options) = (Problem.Roads, Options);
        start = Checked(start, roads.Links.Count);
        if (kept is not var (links, dual, singleCut) || singleCut != options.SingleCut)
        {
            links = new ExpandableLinks(Problem, splitsByLink: !options.SingleCut);
            dual = new RoutingDual(roads.Graph, roads.TripArray, links);
            kept = (links, dual, options.SingleCut);
        }
        var deadline = new Deadline(options.TimeLimit, cancellationToken, options.TimeProvider);
        var solution = dual.Solve(roads.TripArray, start, ceiling: null, options, progress, deadline);
        return new(solution, solution.Primal is { } primal ? links.BestExpansions(primal.Flows).ToArray() : null);
    }
}
