namespace Boxstep;

/// <summary>
/// Open nodes, an evaluator and an incumbent, with which one thread can search on its own. The children made in the
/// present dive are on a stack, and all other open nodes in the queue. Costs are objectives turned to be minimised.
/// </summary>
internal sealed class SearchLane<TNode, TSolution>
{
    /// <summary>A dive by estimates ends when its bound is this share of the way to the incumbent.</summary>
    private const double DiveReach = 0.5;

    private const int BacktracksPerDive = 10;

    /// <summary>A dive by estimates ends after so many nodes, since a problem may allow one without end.</summary>
    private const int LongestDive = 2000;

    private readonly INodeEvaluator<TNode, TSolution> problem;
    private readonly BranchAndBoundOptions options;
    private readonly double sign;
    private readonly NodeQueue<TNode> waiting = new();
    private readonly List<OpenNode<TNode>> dive = [];
    private int diveLength;
    private int backtracks;

    public SearchLane(
        INodeEvaluator<TNode, TSolution> problem, Incumbent<TSolution> incumbent, BranchAndBoundOptions options)
    {
        (this.problem, Incumbent, this.options) = (problem, incumbent, options);
        sign = incumbent.Sign;
    }

    public Incumbent<TSolution> Incumbent { get; }

    /// <summary>The nodes that it has evaluated.</summary>
    public long Nodes { get; private set; }

    /// <summary>The sum of their <see cref="NodeOutcome{TNode}.Work"/>.</summary>
    public double Work { get; private set; }

    /// <summary>The birth of the nodes that are made next.</summary>
    public long Clock { get; set; }

    /// <summary>The number of the open nodes that another lane took, and their least bound.</summary>
    public (int Count, double Bound) Elsewhere { get; set; } = (0, double.PositiveInfinity);

    /// <summary>Set when a node's children have taken the place of all open nodes, those elsewhere too.</summary>
    public bool HasRestarted { get; set; }

    public int OpenNodeCount => waiting.Count + dive.Count;

    /// <summary>The open nodes outside the dive.</summary>
    public int WaitingCount => waiting.Count;

    public double LeastOpenBound
    {
        get
        {
            var least = waiting.LeastBound;
            foreach (var node in dive)
                least = Math.Min(least, node.Bound);
            return least;
        }
    }

    /// <summary>A cost that no solution beats which it has seen, left out or still to search.</summary>
    public double Bound => Math.Min(Math.Min(Incumbent.Cost, Incumbent.LeastDiscarded), LeastOpenBound);

    public void Start(TNode root) => dive.Add(new(root, double.NegativeInfinity, null, 0));

    /// <summary>Hands another lane every second one of the nodes that are next, at most so many.</summary>
    public void Deal(SearchLane<TNode, TSolution> other, int most)
    {
        var kept = new List<OpenNode<TNode>>();
        while (kept.Count < most && waiting.Count > 1)
        {
            other.waiting.Add(waiting.Take());
            kept.Add(waiting.Take());
        }

        kept.ForEach(waiting.Add);
    }

    /// <summary>Hands another lane all the nodes outside the dive.</summary>
    public void GiveWaiting(SearchLane<TNode, TSolution> other)
    {
        while (waiting.Count > 0)
            other.waiting.Add(waiting.Take());
    }

    /// <summary>Lets the nodes of the dive wait like the others.</summary>
    public void EndDive()
    {
        foreach (var node in dive)
            waiting.Add(node);
        dive.Clear();
        (diveLength, backtracks) = (0, 0);
    }

    /// <summary>Puts the node to explore next on top of the dive, and says whether there is one.</summary>
    public bool ChooseNext()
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

    /// <summary>Evaluates the node that <see cref="ChooseNext"/> chose.</summary>
    public void ExploreNext(CancellationToken token)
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
        (Nodes, Work, Clock) = (Nodes + 1, Work + (outcome?.Work ?? 1), Clock + 1);
        dive[^1] = node with { Bound = bound };
        if (outcome is null || (token.IsCancellationRequested && !outcome.IsRestart))
            return;

        if (outcome.IsRestart)
        {
            (bound, HasRestarted) = (Math.Min(LeastOpenBound, Elsewhere.Bound), true);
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

    private bool ContinuesDive(OpenNode<TNode> next)
    {
        if (OpenNodeCount + Elsewhere.Count >= options.OpenNodeLimit)
            return true;
        if (next.Estimate is null)
            return backtracks == 0;
        var least = Math.Min(LeastOpenBound, Elsewhere.Bound);
        return backtracks <= BacktracksPerDive && diveLength < LongestDive
            && !(next.Bound - least > DiveReach * (Incumbent.Cost - least));
    }

    private bool TryStartDive()
    {
        EndDive();
        if (waiting.Count > 0 && Incumbent.Prunes(sign * waiting.LeastBound))
            waiting.Clear();
        while (waiting.Count > 0 && dive.Count == 0)
        {
            if (waiting.Take() is var node && !Incumbent.Prunes(sign * node.Bound))
                dive.Add(node);
        }
        return dive.Count > 0;
    }

    /// <summary>Children without estimates are never backtracked to, so all but the first go to the queue.</summary>
    private void Push(IReadOnlyList<ChildNode<TNode>> children, double bound)
    {
        var bottom = dive.Count;
        for (var k = 0; k < children.Count; k++)
        {
            var child = children[k];
            var node = new OpenNode<TNode>(
                child.Node, Math.Max(bound, sign * child.Bound ?? bound), sign * child.Estimate, Clock);
            if (k == 0 || child.Estimate is not null)
                dive.Insert(bottom, node);
            else
                waiting.Add(node);
        }
    }
}
