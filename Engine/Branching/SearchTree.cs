namespace Boxstep;

/// <summary>
/// The open nodes of a search and its incumbent. Costs are objectives turned so that they are minimised.
/// </summary>
/// <remarks>
/// The children made in the present dive are on a stack, and all other open nodes in the queue. A search that has
/// stopped goes on where it was when it is run again.
/// </remarks>
internal sealed class SearchTree<TNode, TSolution>
{
    /// <summary>A timer cannot wait much longer. Beyond it, the limit is checked only between nodes.</summary>
    private const int LongestTimerInDays = 24;

    /// <summary>A dive by estimates ends when its bound is this share of the way to the incumbent.</summary>
    private const double DiveReach = 0.5;

    private const int BacktracksPerDive = 10;

    /// <summary>A dive by estimates ends after so many nodes, since a problem may allow one without end.</summary>
    private const int LongestDive = 2000;

    private readonly INodeEvaluator<TNode, TSolution> problem;
    private readonly double sign;
    private readonly long openNodeLimit;
    private readonly NodeQueue<TNode> waiting = new();
    private readonly List<OpenNode<TNode>> dive = [];
    private long nodes;
    private int diveLength;
    private int backtracks;

    public SearchTree(INodeEvaluator<TNode, TSolution> problem, TNode root, BranchAndBoundOptions options)
    {
        (this.problem, openNodeLimit) = (problem, options.OpenNodeLimit);
        sign = problem.Sense == Sense.Minimize ? 1 : -1;
        Incumbent = new Incumbent<TSolution>(sign, options, problem.ObjectiveStep);
        dive.Add(new(root, double.NegativeInfinity, null, 0));
    }

    public Incumbent<TSolution> Incumbent { get; }

    public BranchAndBoundProgress Progress =>
        new() { Objective = Incumbent.Objective, Bound = sign * Bound, Nodes = nodes };

    public int OpenNodeCount => waiting.Count + dive.Count;

    private double Bound => Math.Min(Math.Min(Incumbent.Cost, Incumbent.LeastDiscarded), LeastOpenBound);

    private double LeastOpenBound
    {
        get
        {
            var least = waiting.LeastBound;
            foreach (var node in dive)
                least = Math.Min(least, node.Bound);
            return least;
        }
    }

    /// <summary>Searches until there is a verdict, the deadline passes, or so many more nodes are evaluated.</summary>
    public BranchAndBoundResult<TSolution> Run(
        Deadline deadline, long? nodeLimit, IProgress<BranchAndBoundProgress>? progress)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token);
        if (deadline.Remaining is { TotalDays: < LongestTimerInDays } limit)
            stop.CancelAfter(limit);

        for (var start = nodes; ChooseNext();)
        {
            if (deadline.HasPassed(out var status) || stop.IsCancellationRequested)
                return End(deadline.Token.IsCancellationRequested ? SolveStatus.Canceled : status);
            if (nodes - start >= nodeLimit)
                return End(SolveStatus.IterationLimit);
            ExploreNext(stop.Token);
            progress?.Report(Progress);
        }
        return End(SolveStatus.Stalled);
    }

    /// <summary>Puts the node to explore next on top of the dive, and says whether there is one.</summary>
    private bool ChooseNext()
    {
        while (true)
        {
            if (dive.Count > 0 && Incumbent.Prunes(sign * dive[^1].Bound))
            {
                dive.RemoveAt(dive.Count - 1);
                backtracks++;
            }
            else if (dive.Count > 0 && (diveLength == 0 || ContinuesDive(dive[^1])))
            {
                return true;
            }
            else if (!TryStartDive())
            {
                return false;
            }
        }
    }

    private bool ContinuesDive(OpenNode<TNode> next)
    {
        if (OpenNodeCount >= openNodeLimit)
            return true;
        if (next.Estimate is null)
            return backtracks == 0;
        var least = LeastOpenBound;
        return backtracks <= BacktracksPerDive && diveLength < LongestDive
            && !(next.Bound - least > DiveReach * (Incumbent.Cost - least));
    }

    private bool TryStartDive()
    {
        foreach (var node in dive)
            waiting.Add(node);
        dive.Clear();
        (diveLength, backtracks) = (0, 0);
        if (waiting.Count > 0 && Incumbent.Prunes(sign * waiting.LeastBound))
            waiting.Clear();
        while (waiting.Count > 0 && dive.Count == 0)
        {
            if (waiting.Take() is var node && !Incumbent.Prunes(sign * node.Bound))
                dive.Add(node);
        }
        return dive.Count > 0;
    }

    private void ExploreNext(CancellationToken token)
    {
        var (node, bound) = (dive[^1], dive[^1].Bound);
        NodeOutcome<TNode>? outcome = null;
        try
        {
            outcome = problem.Evaluate(node.Node, Incumbent, token);
            bound = Math.Max(bound, sign * outcome.Bound);
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            // The node keeps its parent's bound.
        }
        nodes++;
        dive[^1] = node with { Bound = bound };
        if (outcome is null || (token.IsCancellationRequested && !outcome.IsRestart))
            return;

        if (outcome.IsRestart)
        {
            bound = LeastOpenBound;
            waiting.Clear();
            dive.RemoveRange(1, dive.Count - 1);
        }
        dive.RemoveAt(dive.Count - 1);
        diveLength++;
        if (outcome.Children.Count > 0 && !Incumbent.CanPrune(sign * bound))
        {
            Push(outcome.Children, bound);
            return;
        }

        if (!Incumbent.Prunes(sign * bound))
            Incumbent.Discard(bound);
        backtracks++;
    }

    /// <summary>Children without estimates are never backtracked to, so all but the first go to the queue.</summary>
    private void Push(IReadOnlyList<ChildNode<TNode>> children, double bound)
    {
        var bottom = dive.Count;
        for (var k = 0; k < children.Count; k++)
        {
            var child = children[k];
            var node = new OpenNode<TNode>(
                child.Node, Math.Max(bound, sign * child.Bound ?? bound), sign * child.Estimate, nodes);
            if (k == 0 || child.Estimate is not null)
                dive.Insert(bottom, node);
            else
                waiting.Add(node);
        }
    }

    /// <summary>The result: a proved outcome if the bound allows, and otherwise the given stop.</summary>
    private BranchAndBoundResult<TSolution> End(SolveStatus stop)
    {
        var bound = Math.Min(Incumbent.Cost, Incumbent.Rounded(Bound));
        var status = bound == double.PositiveInfinity ? SolveStatus.Infeasible
            : bound >= Incumbent.Threshold ? SolveStatus.Optimal
            : stop;
        return new(status, Incumbent.Solution, Progress with { Bound = sign * bound });
    }
}
