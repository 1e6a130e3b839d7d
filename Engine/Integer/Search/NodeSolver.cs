namespace Boxstep;

/// <summary>
/// Evaluates the nodes of one presolved program: propagate, solve, fix, cut, look for solutions, branch.
/// </summary>
internal sealed class NodeSolver
{
    /// <summary>A cut that has been slack for so many nodes leaves the relaxation.</summary>
    private const int OldestCut = 20;

    /// <summary>Separation in the tree may take this share of the work of the relaxations.</summary>
    private const double SeparationShare = 0.1;

    private const int MostUserCutRounds = 10;

    /// <summary>A node is solved again after at most so many decided branchings, and one for each column.</summary>
    private const int SpareRounds = 100;

    /// <summary>The search for any solution in an unbounded node gives up after so many nodes.</summary>
    private const int NodesForFeasibility = 100_000;

    private readonly NodePath path;
    private readonly ReliabilityBranching branching;
    private readonly List<(int Column, double Value)> fractional = [];
    private readonly List<BoundChange> deductions = [];
    private long separationWork;

    public NodeSolver(NodeState state)
    {
        (State, path, branching) = (state, new NodePath(state), new ReliabilityBranching(state));
        (Fixing, Heuristics) = (new ReducedCostFixing(state), new HeuristicSchedule(state));
    }

    public NodeState State { get; }

    public ReducedCostFixing Fixing { get; }

    public HeuristicSchedule Heuristics { get; }

    public Separation Separation => field ??= new Separation(State);

    public long Nodes { get; private set; }

    public long Pivots => Relaxation.Pivots + Heuristics.AuxiliaryPivots;

    /// <summary>
    /// A node whose switches are all decided and whose relaxation is unbounded, and a solution in it.
    /// </summary>
    public (IntegerProgram Part, double[] Solution)? UnboundedPart { get; private set; }

    private NodeRelaxation Relaxation => State.Relaxation;

    private SolutionKeeper Solutions => State.Solutions;

    /// <summary>
    /// The effort so far, in pivots. One of those is taken to visit about an entry of each row and column.
    /// </summary>
    public double Work => Nodes + Relaxation.Work + Heuristics.AuxiliaryWork
        + (State.Domain.Rows.Work + separationWork) / (100.0 + Relaxation.Rows.FixedCount);

    private static NodeOutcome<MipNode> Empty { get; } = new(double.PositiveInfinity);

    /// <summary>Goes back to the root's bounds, as it must after a stop.</summary>
    public void Reset() => path.Reset();

    public NodeOutcome<MipNode> Evaluate(MipNode node)
    {
        var before = Work;
        Nodes++;
        deductions.Clear();
        Fixing.ApplyGlobally();
        if (node.Basis is { } basis)
            Relaxation.LoadBasis(basis);
        State.TakeLazyRows();
        var status = path.TryMoveTo(node) ? State.Solve() : SolveStatus.Infeasible;
        Observe(node, status);
        var outcome = Finish(node, status);
        (node.Basis, node.Deductions) = (null, outcome.Children.Count > 0 && node.Depth > 0 ? [.. deductions] : []);
        return new(outcome) { Work = Work - before };
    }

    private void Observe(MipNode node, SolveStatus status)
    {
        if (node.Distance < MipTolerances.Integrality)
            return;
        if (status is SolveStatus.Optimal or SolveStatus.Cutoff)
            State.History.AddGain(node.Branching.Literal, (Relaxation.Bound - node.ParentBound) / node.Distance);
        if (status is SolveStatus.Infeasible or SolveStatus.Cutoff)
            State.History.AddFailure(node.Branching.Literal);
    }

    /// <summary>Tightens the node and solves it again, until it is pruned or has to be split.</summary>
    private NodeOutcome<MipNode> Finish(MipNode node, SolveStatus status)
    {
        for (var round = 0; ; round++, status = State.Propagate() ? State.Solve() : SolveStatus.Infeasible)
        {
            if (status is SolveStatus.Infeasible or SolveStatus.Cutoff)
                return Empty;
            if (status == SolveStatus.Unbounded && State.Program.Switches.Length > 0)
                return SplitUnbounded(node);
            if (status != SolveStatus.Optimal)
                return SplitBlindly(node, double.NegativeInfinity);

            var bound = Relaxation.Bound;
            Relaxation.ListFractional(fractional);
            if (fractional.Count == 0)
            {
                State.Submit(Relaxation.Point());
                if (Solutions.Incumbent.CanPrune(Solutions.Round(bound)))
                    return new(Solutions.Round(bound));
                if (State.TakeLazyRows() || Relaxation.TryTakeContinuousBounds())
                    continue;
                return SplitBlindly(node, bound);
            }

            Fixing.Apply(deductions);
            if (!State.Propagate())
                return Empty;
            if (!Relaxation.IsWithinDomain() || TryCut(node, round))
                continue;
            var choice = branching.Choose(fractional, bound);
            if (!choice.IsDecided)
                return Split(node, choice, bound);

            // An integer without bounds may move on by one for ever, which only the limits on nodes can end.
            if (round > SpareRounds + State.Program.ColumnCount)
                return SplitAt(node, choice.Remaining, bound);
            State.Domain.Tighten(choice.Remaining);
            deductions.Add(choice.Remaining);
        }
    }

    private bool TryCut(MipNode node, int round)
    {
        if (round < MostUserCutRounds && Separation.TryUserCuts())
            return true;
        if (round > 0 || node.Depth == 0)
            return false;
        Relaxation.Rows.AgeCuts();
        if (Relaxation.Rows.CountOlderThan(OldestCut) > 5 + Relaxation.Rows.Count / 20)
            Separation.RetireCuts(OldestCut);
        if (!State.Settings.Uses(MipFeatures.TreeCuts)
            || separationWork > SeparationShare * Relaxation.Work * Relaxation.Rows.Count)
        {
            return false;
        }
        var before = Separation.Work;
        var isCut = Separation.TryCut();
        separationWork += Separation.Work - before + State.Program.ColumnCount + State.Program.Matrix.EntryCount;
        return isCut;
    }

    private NodeOutcome<MipNode> Split(MipNode node, BranchingChoice choice, double bound)
    {
        var (basis, estimate, history) = (Relaxation.SaveBasis(), bound, State.History);
        foreach (var (column, value) in fractional)
        {
            var part = value - Math.Floor(value);
            if (column != choice.Column)
            {
                estimate += Math.Min(
                    part * history.PseudoCost(2 * column + 1), (1 - part) * history.PseudoCost(2 * column));
            }
        }

        var fraction = choice.Value - Math.Floor(choice.Value);
        var (down, up) =
            (Child(choice.Down, fraction, choice.DownBound), Child(choice.Up, 1 - fraction, choice.UpBound));
        Heuristics.RunAtNode(fractional, Nodes);
        return new(Solutions.Round(bound), up, down);

        ChildNode<MipNode> Child(BoundChange change, double distance, double childBound) =>
            new(new MipNode(node, change) { Basis = basis, ParentBound = bound, Distance = distance })
            {
                Bound = Solutions.Round(childBound),
                Estimate = estimate + Math.Max(childBound - bound, distance * history.PseudoCost(change.Literal)),
            };
    }

    /// <summary>
    /// For a node whose relaxation has failed, or whose optimum looks whole but gives no solution as good. It is split
    /// on the integer whose rounding disturbs a row most. With all integers fixed, the original program decides.
    /// </summary>
    private NodeOutcome<MipNode> SplitBlindly(MipNode node, double bound)
    {
        var (domain, point, chosen, largest) = (State.Domain, Relaxation.Point(), -1, -1.0);
        foreach (var j in State.Integers)
        {
            point[j] = Math.Clamp(double.IsFinite(point[j]) ? point[j] : 0, domain.Lower(j), domain.Upper(j));
            var disturbance = Math.Abs(point[j] - Math.Round(point[j]))
                * Math.Max(
                    Math.Abs(State.Program.Cost[j]), VectorKernels.MaxMagnitude(State.Program.Matrix.Column(j).Values));
            if (!domain.IsFixed(j) && disturbance > largest)
                (chosen, largest) = (j, disturbance);
        }

        foreach (var rule in State.Program.Switches)
        {
            if (!domain.IsFixed(rule.Off.Column) && rule.IsOffAt(point) && Math.Abs(point[rule.Column]) > largest)
                (chosen, largest) = (rule.Off.Column, Math.Abs(point[rule.Column]));
        }

        if (chosen < 0)
        {
            var cost = Solutions.Submit(point, State.Token, completes: true);

            // Presolve may have dropped true solutions for this one, so its relaxation's bound has to stand for them.
            var keepsBound = double.IsNaN(cost) || State.Settings.Uses(MipFeatures.Presolve);
            return new(keepsBound ? bound : Math.Max(bound, cost));
        }

        if (Math.Abs(point[chosen]) > MipTolerances.LargestDerivedBound * MipTolerances.WidestCutRange)
            return new(bound);
        var down = BoundChange.AtMost(chosen, Math.Min(Math.Floor(point[chosen]), domain.Upper(chosen) - 1));
        return SplitAt(node, down, bound);
    }

    /// <summary>
    /// A switch that is not in the rows may still stop the ray. Once all are decided, any solution of the node shows
    /// that the program is unbounded, which ends the search.
    /// </summary>
    private NodeOutcome<MipNode> SplitUnbounded(MipNode node)
    {
        var open = Array.FindAll(State.Program.Switches, rule => !State.Domain.IsFixed(rule.Off.Column));
        if (open.Length > 0)
        {
            var ray = Relaxation.Direction();
            return SplitAt(node, open.MaxBy(rule => Math.Abs(ray[rule.Column])).Off, double.NegativeInfinity);
        }

        var part = State.Export([]);
        var (found, _) = MipSearch.RunAuxiliary(
            part.WithoutCosts(), State.Settings.ForAuxiliary(), double.PositiveInfinity, NodesForFeasibility,
            State.Token);
        if (found.HasSolution)
            UnboundedPart = (part, found.Solution);
        return found.Status == SolveStatus.Infeasible
            ? Empty
            : new(double.NegativeInfinity) { IsRestart = found.HasSolution };
    }

    private NodeOutcome<MipNode> SplitAt(MipNode node, BoundChange first, double bound)
    {
        var basis = Relaxation.SaveBasis();
        return new(Solutions.Round(bound), Child(first), Child(first.Negation));

        ChildNode<MipNode> Child(BoundChange change) =>
            new(new MipNode(node, change) { Basis = basis }) { Estimate = bound };
    }
}
