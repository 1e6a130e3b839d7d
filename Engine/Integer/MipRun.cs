namespace Boxstep;

/// <summary>What a search depends on besides the program. It can be taken up again only if that is the same.</summary>
internal sealed record MipSetup(MipOptions Options, MipSeparator? LazyConstraints, MipSeparator? UserCuts);

/// <summary>
/// The search on one state of a user's program, over as many calls as it takes, and the verdict on it. Nothing is
/// called optimal before its solution and its bound have passed the last check on that program.
/// </summary>
internal sealed class MipRun
{
    /// <summary>The last check allows at least this relative gap.</summary>
    private const double LeastGap = 1e-8;

    /// <summary>What an open node takes besides its half of a basis, in bytes.</summary>
    private const int BytesPerNode = 400;

    private readonly SolutionVerifier verifier;
    private MipSettings settings;
    private MipSearch search;
    private (long Nodes, long Pivots) earlierWork;
    private MipSearch? feasibility;
    private double reportedCost = double.PositiveInfinity;

    /// <param name="snapshot">The program.</param>
    /// <param name="setup">The options and the callbacks.</param>
    /// <param name="start">The user's start, if any.</param>
    /// <param name="earlier">The run before, from which this one learns what it can.</param>
    public MipRun(
        ProgramSnapshot snapshot, MipSetup setup, IReadOnlyDictionary<Variable, double>? start, MipRun? earlier)
    {
        (Snapshot, Setup) = (snapshot, setup);
        var (program, options) = (snapshot.Program, setup.Options);
        var keepsColumns = setup.LazyConstraints is not null || setup.UserCuts is not null
            || Array.Exists(program.Switches, rule => !rule.IsInRows);

        // The search leaves a little of the gap for the final solve of the continuous variables.
        var tree = new BranchAndBoundOptions
        {
            Gap = options.Gap - Math.Min(options.Gap, LeastGap),
            ValueScale = CostScale.Unit(program.Cost),
            OpenNodeLimit = options.NodeMemoryLimit / (BytesPerNode + program.RowCount + program.ColumnCount),
        };
        settings = new MipSettings(
            tree, options.Features & ~(keepsColumns ? MipFeatures.Presolve | MipFeatures.Restarts : 0))
        {
            UserCuts = Translate(setup.UserCuts, isRequired: false),
        };
        verifier = NewVerifier(program);
        search = new MipSearch(program, settings, verifier)
        {
            Start = start is not null
                ? snapshot.ByColumn(variable => start.GetValueOrDefault(variable, double.NaN), double.NaN)
                : earlier?.Best?.ValuesFor(snapshot),
            Hints = earlier is null ? null : WarmStart.HintsFrom(earlier.search, earlier.Snapshot, snapshot),
        };
    }

    public ProgramSnapshot Snapshot { get; }

    public MipSetup Setup { get; }

    private MipPoint? Best => search.Tree.Best.Solution is { } values ? new MipPoint(Snapshot, values) : null;

    private (long Nodes, long Pivots) Work => (
        earlierWork.Nodes + search.Tree.Nodes + (feasibility?.Tree.Nodes ?? 0),
        earlierWork.Pivots + search.Pivots + (feasibility?.Pivots ?? 0) + verifier.Pivots);

    public (SolveStatus Status, MipPoint? Solution, double Bound, MipStatistics Statistics) Solve(
        Deadline deadline, MipOptions options, Action<MipPoint>? onIncumbent, IProgress<MipProgress>? progress)
    {
        if (Snapshot.HasCrossedBounds)
            return (SolveStatus.Infeasible, null, Snapshot.Sign * double.PositiveInfinity, default);
        var before = Work;
        var listener = new Listener(this, before.Nodes, onIncumbent, progress);
        var (status, values, bound) = Search(options.NodeLimit);
        if (status == SolveStatus.Stalled && settings.Uses(MipFeatures.Presolve))
        {
            StartWithoutPresolve(values);
            (status, values, bound) = Search(options.NodeLimit - (Work.Nodes - before.Nodes));
        }

        var statistics = new MipStatistics { Nodes = Work.Nodes - before.Nodes, Pivots = Work.Pivots - before.Pivots };
        var solution = values is null ? null : new MipPoint(Snapshot, values);
        return (status, solution, Snapshot.Sign * bound + 0.0, statistics);

        (SolveStatus, double[]?, double) Search(long? nodeLimit)
        {
            (search.Tree.Incumbent.OnImproved, search.OnRootBound) = (listener.ReportIncumbent, listener.ReportRoot);
            var found = search.Tree.Run(deadline, nodeLimit, progress is null ? null : listener, options.Threads);
            listener.ReportIncumbent(search.Tree.Best);
            return search.IsRelaxationUnbounded ? DecideUnbounded(deadline, nodeLimit)
                : search.UnboundedPart is var (part, point) ? ConfirmUnbounded(part, point, deadline)
                : Conclude(found, deadline);
        }
    }

    /// <summary>
    /// The remedy for a stall: the tolerances of presolve may have let in a point that is no solution.
    /// </summary>
    private void StartWithoutPresolve(double[]? best)
    {
        earlierWork = Work with { Pivots = Work.Pivots - verifier.Pivots };
        settings = settings with { Features = settings.Features & ~(MipFeatures.Presolve | MipFeatures.Restarts) };
        (search, feasibility) = (new MipSearch(Snapshot.Program, settings, verifier), null);
        if (best is not null)
            search.Tree.Incumbent.Offer(best, Snapshot.Program.CostOf(best));
    }

    private (SolveStatus, double[]?, double) Conclude(BranchAndBoundResult<double[]> found, Deadline deadline)
    {
        if (!found.HasSolution)
            return (found.Status, null, found.Bound);

        // A search that is to go on must find its verifier as it left it.
        var values = Complete(
            found.Solution, found.Status == SolveStatus.Optimal ? verifier : verifier.Fork(), deadline);
        var check = verifier.Check(values);
        var bound = Math.Min(found.Bound, Snapshot.Program.CostOf(values));
        if (found.Status != SolveStatus.Optimal)
            return (found.Status, values, bound);
        check.AddBound(found.Bound);
        var passes = check.PassesAtItsDuals(Math.Max(Setup.Options.Gap, LeastGap));
        return (passes ? SolveStatus.Optimal : SolveStatus.Stalled, values, bound);
    }

    /// <summary>
    /// Solves for the continuous variables with the integers fixed, if there is time. With lazy constraints that has
    /// been done before the user saw the solution.
    /// </summary>
    private double[] Complete(double[] solution, SolutionVerifier completer, Deadline deadline)
    {
        if (Setup.LazyConstraints is not null || deadline.HasPassed(out _))
            return solution;
        try
        {
            double[] values = [.. solution];
            return completer.Verify(values, completes: true, deadline.Token) == SolveStatus.Optimal ? values : solution;
        }
        catch (OperationCanceledException) when (deadline.Token.IsCancellationRequested)
        {
            return solution;
        }
    }

    /// <summary>
    /// A program with rational data whose relaxation is unbounded is unbounded itself, or has no solution (Meyer,
    /// 1974). A search without costs tells which, and the simplex method confirms the ray on the program as it was
    /// given.
    /// </summary>
    private (SolveStatus, double[]?, double) DecideUnbounded(Deadline deadline, long? nodeLimit)
    {
        if (feasibility is null)
        {
            var costless = Snapshot.Program.WithoutCosts();
            feasibility = new MipSearch(costless, settings, NewVerifier(costless));
        }

        var found = feasibility.Tree.Run(deadline, nodeLimit, progress: null);
        if (!found.HasSolution)
            return (found.Status, null, found.Status == SolveStatus.Infeasible ? found.Bound : double.NegativeInfinity);
        return ConfirmUnbounded(Snapshot.Program, found.Solution, deadline);
    }

    private (SolveStatus, double[]?, double) ConfirmUnbounded(IntegerProgram part, double[] solution, Deadline deadline)
    {
        var status = Setup.LazyConstraints is null
            ? new SimplexSolver(part.ToLinearProgram()).Solve(deadline).Status
            : SolveStatus.Stalled;
        var isContradicted = status is SolveStatus.Optimal or SolveStatus.Infeasible;
        return (isContradicted ? SolveStatus.Stalled : status, solution, double.NegativeInfinity);
    }

    private SolutionVerifier NewVerifier(IntegerProgram program) =>
        new(program, settings.Tree.ValueScale) { LazyConstraints = Translate(Setup.LazyConstraints, isRequired: true) };

    private Func<double[], List<Inequality>>? Translate(MipSeparator? separator, bool isRequired) => separator is null
        ? null
        : values => UserRows.Translate(separator(new MipPoint(Snapshot, [.. values])), Snapshot, isRequired);

    private sealed class Listener(
        MipRun run, long nodesBefore, Action<MipPoint>? onIncumbent, IProgress<MipProgress>? progress)
        : IProgress<BranchAndBoundProgress>
    {
        private double bestBound = double.NegativeInfinity;

        public void ReportIncumbent() => ReportIncumbent(run.search.Tree.Incumbent);

        /// <summary>After a stop within a round, the best solution may be the second lane's.</summary>
        public void ReportIncumbent(Incumbent<double[]> incumbent)
        {
            if (!(incumbent.Cost < run.reportedCost))
                return;
            run.reportedCost = incumbent.Cost;
            onIncumbent?.Invoke(new MipPoint(run.Snapshot, incumbent.Solution!));
        }

        public void ReportRoot(double bound)
        {
            var cost = run.search.Tree.Incumbent.Cost;
            Report(new() { Objective = cost, Bound = Math.Min(bound, cost), Nodes = run.search.Tree.Nodes });
        }

        /// <summary>The root of a restart may not yet have reached the bound of the tree that it replaced.</summary>
        public void Report(BranchAndBoundProgress value)
        {
            bestBound = Math.Min(value.Objective, Math.Max(bestBound, value.Bound));
            progress?.Report(new()
            {
                Objective = run.Snapshot.Sign * value.Objective,
                Bound = run.Snapshot.Sign * bestBound,
                Nodes = run.earlierWork.Nodes + value.Nodes - nodesBefore,
            });
        }
    }
}
