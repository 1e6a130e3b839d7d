namespace Boxstep;

/// <summary>
/// Branch-and-cut on one program, as a node evaluator for the shared tree. The root presolves the program, and does so
/// again whenever many integers have been fixed for good (Achterberg, 2007). Each such stage has its own node solver.
/// Solutions and costs are always those of the program as it was given.
/// </summary>
internal sealed class MipSearch : INodeEvaluator<MipNode, double[]>
{
    private const int NodesPerComponent = 2000;
    private const int MostRestarts = 10;

    /// <summary>
    /// A search with more open nodes, which has worked so many times as much as its root, is a hard one.
    /// </summary>
    private const int FewestOpenNodes = 100, TreeToRoot = 5;

    /// <summary>A fork copies the branching history, which by then is worth having.</summary>
    private const int NodesBeforeFork = 30;

    /// <summary>The share of the integers that have to be fixed for a tree to be given up.</summary>
    private const double RestartShare = 0.3;

    private readonly SolutionVerifier verifier;
    private MipSettings settings;
    private IntegerProgram source;
    private PresolvedProgram? presolved;
    private NodeSolver? solver;
    private RootSolver? root;
    private SecondSolver? fork;
    private double rootBound = double.NegativeInfinity;
    private long earlierPivots;
    private double earlierWork;
    private double workUntilTree;

    public MipSearch(IntegerProgram program, MipSettings settings, SolutionVerifier? verifier = null)
    {
        (source, this.settings) = (program, settings);
        this.verifier = verifier ?? new SolutionVerifier(program, settings.Tree.ValueScale);
        Tree = new SearchTree<MipNode, double[]>(this, new MipNode(), settings.Tree);
    }

    public SearchTree<MipNode, double[]> Tree { get; }

    /// <summary>What the next stage starts from.</summary>
    public SearchHints? Hints { get; set; }

    /// <summary>Values to make a first solution of, with NaN for those not given.</summary>
    public double[]? Start { get; set; }

    /// <summary>Whether the root's relaxation is unbounded, which ends the search.</summary>
    public bool IsRelaxationUnbounded { get; private set; }

    /// <inheritdoc cref="NodeSolver.UnboundedPart"/>
    public (IntegerProgram Part, double[] Solution)? UnboundedPart => solver?.UnboundedPart;

    public int Restarts { get; private set; }

    /// <summary>Told the root's bound after each round of cuts.</summary>
    public Action<double>? OnRootBound { get; set; }

    public long Pivots => earlierPivots + (solver?.Pivots ?? 0) + (fork?.Pivots ?? 0);

    /// <summary>The first stage, and the optimal basis of its relaxation; null until there is one.</summary>
    public (PresolvedProgram Stage, LpBasis Basis)? FirstBasis { get; private set; }

    /// <summary>The present stage, and its branching history; null until there is one.</summary>
    public (PresolvedProgram Stage, BranchingHistory History)? History =>
        solver is null ? null : (presolved!, solver.State.History);

    private bool MayRestart => settings.Uses(MipFeatures.Restarts) && Restarts < MostRestarts;

    /// <summary>Searches a program for another search, for a solution that costs less than some value.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static (BranchAndBoundResult<double[]> Result, long Pivots) RunAuxiliary(
        IntegerProgram program, MipSettings settings, double costToBeat, long nodeLimit, CancellationToken token)
    {
        var search = new MipSearch(program, settings);
        if (double.IsFinite(costToBeat))
            search.Tree.Incumbent.Offer([], costToBeat);
        var result = search.Tree.Run(new Deadline(null, token), nodeLimit, progress: null);
        token.ThrowIfCancellationRequested();
        return (result, search.Pivots);
    }

    public NodeOutcome<MipNode> Evaluate(
        MipNode node, Incumbent<double[]> incumbent, CancellationToken cancellationToken)
    {
        try
        {
            solver?.State.Relaxation.Token = cancellationToken;
            if (node.Depth == 0)
                return EvaluateRoot(node, cancellationToken);
            var needsMoreEffort = NeedsMoreEffort();
            if (needsMoreEffort)
                settings = settings with { Effort = SearchEffort.Thorough };
            else if (!MayRestart
                || solver!.State.Domain.FixedIntegerCount <= RestartShare * solver.State.Integers.Length)
            {
                return solver!.Evaluate(node);
            }

            // Rough pseudo-costs would pass for reliable, and keep strong branching from the top of the new tree.
            Restart(keepsHistory: !needsMoreEffort);
            return new(double.NegativeInfinity, new ChildNode<MipNode>(new MipNode())) { IsRestart = true };
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            solver?.Reset();
            return new(Math.Max(rootBound, root?.Bound ?? rootBound));
        }
    }

    /// <summary>The user's callbacks run on one thread, and only the main lane can end an unbounded search.</summary>
    public INodeEvaluator<MipNode, double[]>? Fork()
    {
        if (settings.IsAuxiliary || settings.UserCuts is not null || verifier.LazyConstraints is not null
            || solver is not { Nodes: >= NodesBeforeFork } || !double.IsFinite(root!.Bound))
        {
            return null;
        }

        earlierPivots += fork?.Pivots ?? 0;
        return fork = new SecondSolver(solver.State, presolved!, verifier.Fork());
    }

    public void Synchronize() => fork!.ShareWith(solver!.State);

    private NodeOutcome<MipNode> EvaluateRoot(MipNode node, CancellationToken token)
    {
        if (Start is { } start)
            earlierPivots += StartCompletion.Run(source, start, settings, verifier, Tree.Incumbent, token);
        Start = null;
        while (solver is not null || TryStartStage(token))
        {
            var status = root!.Run();
            FirstBasis ??= root.FirstBasis is { } basis && Restarts == 0 ? (presolved!, basis) : null;
            IsRelaxationUnbounded = status == SolveStatus.Unbounded && presolved!.Program.Switches.Length == 0;
            if (IsRelaxationUnbounded)
                return new(double.NegativeInfinity);
            if (status is SolveStatus.Infeasible or SolveStatus.Cutoff)
                break;
            workUntilTree = earlierWork + solver!.Work;
            if (status != SolveStatus.Optimal || !root.WantsRestart)
                return solver!.Evaluate(node);
            Restart(keepsHistory: true);
        }

        return new(double.PositiveInfinity);
    }

    private bool NeedsMoreEffort() => settings.Uses(MipFeatures.Restarts) && settings.Effort == SearchEffort.Brisk
        && earlierWork + solver!.Work > TreeToRoot * workUntilTree && Tree.OpenNodesOfMainLane > FewestOpenNodes;

    /// <summary>
    /// Makes the present program, with its global bounds and its tight cuts, the source of the next stage.
    /// </summary>
    private void Restart(bool keepsHistory)
    {
        var state = solver!.State;
        var (basis, columns) = (root!.LastBasis!, state.Program.ColumnCount);
        earlierWork += solver.Work;
        solver.Reset();
        source = state.Export(basis.TightCuts);
        Hints = new SearchHints(
            basis.Statuses[..columns],
            [.. basis.Statuses[columns..], .. basis.TightCuts.Select(_ => BasisStatus.AtUpper)],
            keepsHistory ? state.History : new BranchingHistory(columns), [.. Enumerable.Range(0, columns)]);
        (earlierPivots, rootBound) = (earlierPivots + solver.Pivots, Math.Max(rootBound, root.Bound));
        (solver, root, Restarts) = (null, null, Restarts + 1);
    }

    /// <returns>False if presolve finds no solution.</returns>
    private bool TryStartStage(CancellationToken token)
    {
        var workspace = new PresolveWorkspace(source.Copy([]));
        new MipPresolver(workspace, settings.Features, token).Run();
        if (!workspace.IsInfeasible && settings.Uses(MipFeatures.Components))
            IndependentComponents.Sweep(workspace, part => SolveComponent(part, token));
        if (workspace.IsInfeasible)
            return false;
        var stage = workspace.Finish();
        (stage.Earlier, presolved) = (presolved, stage);
        var state = new NodeState(stage.Program, new SolutionKeeper(stage, verifier, Tree.Incumbent), settings);
        state.Relaxation.Token = token;
        Hints?.ApplyTo(state, stage);
        solver = new NodeSolver(state);
        root = new RootSolver(solver, bound => OnRootBound?.Invoke(Math.Max(rootBound, bound)));
        return true;
    }

    private (SolveStatus, double[]?) SolveComponent(IntegerProgram part, CancellationToken token)
    {
        var exact = settings.ForAuxiliary() with { Tree = settings.Tree with { Gap = 0 } };
        var (result, pivots) = RunAuxiliary(part, exact, double.PositiveInfinity, NodesPerComponent, token);
        earlierPivots += pivots;
        return (result.Status, result.HasSolution ? result.Solution : null);
    }
}
