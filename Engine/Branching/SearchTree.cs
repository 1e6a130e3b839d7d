namespace Boxstep;

/// <summary>
/// A search from a root to its verdict. One that has stopped goes on where it was when it is run again.
/// </summary>
/// <remarks>
/// The main lane holds the open nodes. Once the tree is wide, and if the evaluator can fork, the search goes in rounds:
/// a second lane is dealt some nodes, each lane does a fixed amount of work without seeing the other, and then they
/// pool their nodes and solutions. So it does not matter whether they run side by side or one after the other.
/// </remarks>
internal sealed class SearchTree<TNode, TSolution>
{
    /// <summary>A timer cannot wait much longer. Beyond it, the limit is checked only between nodes.</summary>
    private const int LongestTimerInDays = 24;

    /// <summary>A smaller search would not repay the start of a second lane.</summary>
    private const int NodesBeforeRounds = 32;

    /// <summary>A round gives each lane the work of this share of the nodes so far, within these numbers.</summary>
    private const double RoundShare = 0.1, FewestNodesPerRound = 4, MostNodesPerRound = 200;

    private readonly INodeEvaluator<TNode, TSolution> problem;
    private readonly BranchAndBoundOptions options;
    private readonly SearchLane<TNode, TSolution> main;
    private SearchLane<TNode, TSolution>? second;

    /// <summary>The work at which each lane ends the present round; null between rounds.</summary>
    private (double Main, double Second)? round;
    private long nodesOfDroppedLanes;
    private double rootWork;

    public SearchTree(INodeEvaluator<TNode, TSolution> problem, TNode root, BranchAndBoundOptions options)
    {
        (this.problem, this.options) = (problem, options);
        main = NewLane(problem);
        main.Start(root);
    }

    /// <summary>That of the main lane, which only the thread that runs the search touches.</summary>
    public Incumbent<TSolution> Incumbent => main.Incumbent;

    /// <summary>The better of the lanes' incumbents, which differ within a round.</summary>
    public Incumbent<TSolution> Best => second?.Incumbent.Cost < Incumbent.Cost ? second.Incumbent : Incumbent;

    public long Nodes => main.Nodes + (second?.Nodes ?? 0) + nodesOfDroppedLanes;

    public int OpenNodeCount => main.OpenNodeCount + (second?.OpenNodeCount ?? 0);

    /// <summary>The main lane's evaluator may ask this within a round.</summary>
    public int OpenNodesOfMainLane => main.OpenNodeCount;

    public BranchAndBoundProgress Progress =>
        new() { Objective = Best.Objective, Bound = Incumbent.Sign * Bound, Nodes = Nodes };

    private double Bound => Math.Min(main.Bound, second?.Bound ?? double.PositiveInfinity);

    /// <summary>Searches until there is a verdict, the deadline passes, or so many more nodes are evaluated.</summary>
    public BranchAndBoundResult<TSolution> Run(
        Deadline deadline, long? nodeLimit, IProgress<BranchAndBoundProgress>? progress, int threads = 1)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token);
        if (deadline.Remaining is { TotalDays: < LongestTimerInDays } limit)
            stop.CancelAfter(limit);

        for (var start = Nodes; round is not null || ChooseNext();)
        {
            if (deadline.HasPassed(out var status) || stop.IsCancellationRequested)
                return End(deadline.Token.IsCancellationRequested ? SolveStatus.Canceled : status);
            if (Nodes - start >= nodeLimit)
                return End(SolveStatus.IterationLimit);
            if (round is not null || TryStartRound())
                ContinueRound(nodeLimit - (Nodes - start) ?? long.MaxValue, threads, deadline, stop.Token);
            else
                ExploreAlone(stop.Token);
            progress?.Report(Progress);
        }

        return End(SolveStatus.Stalled);
    }

    private SearchLane<TNode, TSolution> NewLane(INodeEvaluator<TNode, TSolution> evaluator) => new(
        evaluator, new Incumbent<TSolution>(problem.Sense == Sense.Minimize ? 1 : -1, options, problem.ObjectiveStep),
        options);

    /// <summary>
    /// Between rounds: whether there is an open node. The main lane then has one. Asking twice, as after a stop, is the
    /// same as asking once.
    /// </summary>
    private bool ChooseNext()
    {
        if (second is not null && (!main.ChooseNext() || main.WaitingCount < 2))
        {
            second.EndDive();
            second.GiveWaiting(main);
        }

        return main.ChooseNext();
    }

    private void ExploreAlone(CancellationToken token)
    {
        main.Elsewhere = (0, double.PositiveInfinity);
        main.ExploreNext(token);
        rootWork = main.Nodes == 1 ? main.Work : rootWork;
        DropSecondAfterRestart();
    }

    private bool TryStartRound()
    {
        if (main.Nodes < NodesBeforeRounds || (main.WaitingCount < 2 && second is not { OpenNodeCount: > 0 }))
            return false;
        second ??= problem.Fork() is { } fork ? NewLane(fork) : null;
        if (second is null)
            return false;

        var nodes = Math.Clamp(RoundShare * Nodes, FewestNodesPerRound, MostNodesPerRound);
        var work = nodes * (main.Work - rootWork + second.Work) / (main.Nodes - 1 + second.Nodes);
        round = (main.Work + work, second.Work + work);
        second.Incumbent.Absorb(Incumbent);
        main.Deal(second, (int)nodes);
        main.Clock = second.Clock = Nodes;
        main.Elsewhere = (second.OpenNodeCount, second.LeastOpenBound);
        second.Elsewhere = (main.OpenNodeCount, main.LeastOpenBound);
        return true;
    }

    /// <summary>The lanes share the nodes that the limit leaves, and the round may so take several calls.</summary>
    private void ContinueRound(long nodesLeft, int threads, Deadline deadline, CancellationToken token)
    {
        var (other, ends) = (second!, round!.Value);
        var share = !HasWork(other, ends.Second) ? 0 : HasWork(main, ends.Main) ? nodesLeft / 2 : nodesLeft;
        SideBySide.Run(
            () => Explore(main, ends.Main, nodesLeft - share), () => Explore(other, ends.Second, share), threads > 1);
        if (HasWork(main, ends.Main) || HasWork(other, ends.Second))
            return;

        round = null;
        Incumbent.Absorb(other.Incumbent);
        DropSecondAfterRestart();
        if (second is null)
            return;
        other.GiveWaiting(main);
        problem.Synchronize();

        void Explore(SearchLane<TNode, TSolution> lane, double end, long nodes)
        {
            for (; nodes > 0 && HasWork(lane, end) && !token.IsCancellationRequested
                && !deadline.HasPassed(out _); nodes--)
            {
                lane.ExploreNext(token);
            }
        }
    }

    private static bool HasWork(SearchLane<TNode, TSolution> lane, double end) =>
        lane.Work < end && !lane.HasRestarted && lane.ChooseNext();

    private void DropSecondAfterRestart()
    {
        if (main.HasRestarted)
            (nodesOfDroppedLanes, second, main.HasRestarted) = (Nodes - main.Nodes, null, false);
    }

    /// <summary>The result: a proved outcome if the bound allows, and otherwise the given stop.</summary>
    private BranchAndBoundResult<TSolution> End(SolveStatus stop)
    {
        var bound = Math.Min(Best.Cost, Best.Rounded(Bound));
        var status = bound == double.PositiveInfinity ? SolveStatus.Infeasible
            : bound >= Best.Threshold ? SolveStatus.Optimal
            : stop;
        return new(status, Best.Solution, Progress with { Bound = Best.Sign * bound });
    }
}
