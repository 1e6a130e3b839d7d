namespace Boxstep;

/// <summary>
/// Best-bound search with dives: it takes the open node with the best bound, and follows first children until one is
/// pruned. A dive keeps each node close to the last, so that bounding can start warm.
/// </summary>
public static class BranchAndBound
{
    /// <summary>The same as <see cref="Search"/>, for a problem that bounds and branches in two calls.</summary>
    public static BranchAndBoundResult<TSolution> Solve<TNode, TSolution>(
        IBranchingProblem<TNode, TSolution> problem, TNode root, BranchAndBoundOptions? options = null,
        IProgress<BranchAndBoundProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var adapter = new BranchingProblemAdapter<TNode, TSolution>(problem);
        return Search(adapter, (root, null), options, progress, cancellationToken);
    }

    /// <summary>Searches from a root. On a stop, the result has the best solution and the bound so far.</summary>
    public static BranchAndBoundResult<TSolution> Search<TNode, TSolution>(
        INodeEvaluator<TNode, TSolution> problem, TNode root, BranchAndBoundOptions? options = null,
        IProgress<BranchAndBoundProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        if (!(problem.ObjectiveStep is >= 0 and < double.PositiveInfinity))
            throw new ArgumentException("The objective's step must be finite and not negative.", nameof(problem));
        options ??= new BranchAndBoundOptions();
        using var activity = SolveActivity.Start(nameof(BranchAndBound));
        var tree = new SearchTree<TNode, TSolution>(problem, root, options);
        var result = tree.Run(
            new Deadline(options.TimeLimit, cancellationToken), options.NodeLimit, progress, options.Threads);
        activity?.Record(result.Status, result.HasSolution ? result.Objective : null, pivots: null, isWarm: null);
        activity?.SetTag("boxstep.nodes", result.Nodes);
        return result;
    }

    /// <summary>Searches on a thread of the pool. A cancelled search is a status.</summary>
    public static Task<BranchAndBoundResult<TSolution>> SearchAsync<TNode, TSolution>(
        INodeEvaluator<TNode, TSolution> problem, TNode root, BranchAndBoundOptions? options = null,
        IProgress<BranchAndBoundProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Task.Run(() => Search(problem, root, options, progress, cancellationToken), CancellationToken.None);
}
