namespace Boxstep;

/// <summary>
/// The open nodes of a search and its incumbent. Costs are objectives turned so that they are minimised.
/// </summary>
internal sealed class SearchTree<TNode, TSolution>
{
    private readonly IBranchingProblem<TNode, TSolution> problem;
    private readonly double sign;
    private readonly Incumbent<TSolution> incumbent;

    // Among equal bounds the newest node comes first, which is the closest to the last.
    private readonly PriorityQueue<TNode, (double Bound, long Age)> waiting = new();
    private (TNode Node, double Bound)? next;
    private long nodes;

    public SearchTree(IBranchingProblem<TNode, TSolution> problem, TNode root, BranchAndBoundOptions options)
    {
        this.problem = problem;
        sign = problem.Sense == Sense.Minimize ? 1 : -1;
        incumbent = new Incumbent<TSolution>(sign, options, problem.ObjectiveStep);
        next = (root, double.NegativeInfinity);
    }

    public BranchAndBoundProgress Progress =>
        new() { Objective = incumbent.Objective, Bound = sign * Bound, Nodes = nodes };

    private double Bound => Math.Min(
        Math.Min(incumbent.Cost, incumbent.LeastDiscarded),
        Math.Min(
            next?.Bound ?? double.PositiveInfinity,
            waiting.TryPeek(out _, out var best) ? best.Bound : double.PositiveInfinity));

    /// <summary>Chooses the node to explore next, unless a dive has, and says whether there is one.</summary>
    public bool HasOpenNode()
    {
        if (next is null && waiting.TryDequeue(out var node, out var priority))
            next = (node, priority.Bound);
        if (next is { } chosen && incumbent.Prunes(sign * chosen.Bound))
        {
            next = null;
            if (waiting.TryPeek(out _, out var best) && incumbent.Prunes(sign * best.Bound))
                waiting.Clear();
            return HasOpenNode();
        }
        return next is not null;
    }

    public void ExploreNext(CancellationToken token)
    {
        var (node, bound) = next!.Value;
        try
        {
            var found = sign * problem.Bound(node, incumbent, token);
            bound = double.IsNaN(found)
                ? throw new InvalidOperationException("The bound of a node is NaN.")
                : Math.Max(bound, found);
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            // The node keeps its parent's bound.
        }
        nodes++;
        next = token.IsCancellationRequested ? (node, bound) : null;
        if (next is not null || incumbent.Prunes(sign * bound))
            return;

        foreach (var child in problem.Branch(node))
        {
            if (next is null)
                next = (child, bound);
            else
                waiting.Enqueue(child, (bound, -nodes));
        }
        if (next is null)
            incumbent.Discard(bound);
    }

    /// <summary>The result: a proved outcome if the bound allows, and otherwise the given stop.</summary>
    public BranchAndBoundResult<TSolution> End(SolveStatus stop)
    {
        var bound = Math.Min(incumbent.Cost, incumbent.Rounded(Bound));
        var status = bound == double.PositiveInfinity ? SolveStatus.Infeasible
            : bound >= incumbent.Threshold ? SolveStatus.Optimal
            : stop;
        return new(status, incumbent.Solution, Progress with { Bound = sign * bound });
    }
}
