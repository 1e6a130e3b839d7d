namespace Boxstep;

/// <summary>
/// Best-bound search with dives: it takes the open node with the best bound, and follows first children until one is
/// pruned. A dive keeps each node close to the last, so that bounding can start warm.
/// </summary>
public static class BranchAndBound
{
    /// <summary>A timer cannot wait much longer. Beyond it, the limit is checked only between nodes.</summary>
    private const int LongestTimerInDays = 24;

    /// <summary>Searches from a root. On a stop, the result has the best solution and the bound so far.</summary>
    public static BranchAndBoundResult<TSolution> Solve<TNode, TSolution>(
        IBranchingProblem<TNode, TSolution> problem, TNode root, BranchAndBoundOptions? options = null,
        IProgress<BranchAndBoundProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        if (!(problem.ObjectiveStep is >= 0 and < double.PositiveInfinity))
            throw new ArgumentException("The objective's step must be finite and not negative.", nameof(problem));
        options ??= new BranchAndBoundOptions();
        var deadline = new Deadline(options.TimeLimit, cancellationToken);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        if (options.TimeLimit is { TotalDays: < LongestTimerInDays } limit)
            stop.CancelAfter(limit);

        var tree = new SearchTree<TNode, TSolution>(problem, root, options);
        while (tree.HasOpenNode())
        {
            if (deadline.HasPassed(out var status) || stop.IsCancellationRequested)
                return tree.End(cancellationToken.IsCancellationRequested ? SolveStatus.Canceled : status);
            if (tree.Progress.Nodes >= options.NodeLimit)
                return tree.End(SolveStatus.IterationLimit);
            tree.ExploreNext(stop.Token);
            progress?.Report(tree.Progress);
        }
        return tree.End(SolveStatus.Stalled);
    }
}
