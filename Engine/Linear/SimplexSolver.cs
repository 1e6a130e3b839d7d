using System.Diagnostics;

namespace Boxstep;

/// <summary>
/// Solves a <see cref="LinearProgram"/> by the sparse revised simplex method. Edit the program and solve again, and it
/// goes on from its basis, with the factors and the pricing weights that it has.
/// </summary>
/// <remarks>
/// One solver serves one call at a time, except that several threads may read its basis, ranges and state while it is
/// idle. Several solvers may share a program.
/// </remarks>
public sealed class SimplexSolver
{
    private const int PivotsBetweenReports = 100;

    private readonly UseGuard guard = new();
    private readonly SimplexEngine engine = new(new PivotBudget());
    private readonly ProgramMirror mirror;
    private StateLayout? layout;
    private bool hasBasis;
    private long? optimalRevision;

    /// <summary>What else decides whether the last optimum passes the check.</summary>
    private (SimplexOptions? Options, double Constant) lastTerms;

    /// <summary>A solver without a basis. It does no work until it is asked.</summary>
    public SimplexSolver(LinearProgram program, SimplexOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(program);
        Program = program;
        Options = options ?? SimplexOptions.Default;
        mirror = new ProgramMirror(program, engine);
    }

    /// <summary>The program that it solves.</summary>
    public LinearProgram Program { get; }

    /// <summary>The settings for the next solve.</summary>
    public SimplexOptions Options { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); }

    /// <inheritdoc cref="IterativeRefinement.LeavesViolation"/>
    internal bool LeavesViolation => engine.LeavesViolation;

    private BasicSolution Solution => engine.Solution;

    private Span<BasisStatus> Statuses => Solution.Basis.Statuses.AsSpan(0, Solution.Program.VariableCount);

    /// <summary>Needs the mirror to be up to date.</summary>
    private StateLayout Layout => layout?.Roster!.Version == Roster.VersionOf(Program)
        ? layout
        : layout = StateLayout.Of(Program.Roster, mirror.VariableOf, Solution.Program.LogicalOf);

    private BasicSolution Optimum => optimalRevision == Program.Revision
        ? Solution
        : throw new InvalidOperationException("Ranging needs an optimal solve, and no edit or change of basis since.");

    /// <summary>Solves the program as it now stands.</summary>
    /// <exception cref="InvalidOperationException">The solver is in use.</exception>
    public SimplexResult Solve(CancellationToken cancellationToken = default) => Solve(null, null, cancellationToken);

    /// <summary>
    /// Solves the program as it now stands, and overwrites an earlier result instead of allocating one.
    /// </summary>
    /// <param name="reuse">The result to overwrite and return; null for a new one.</param>
    /// <param name="cancellationToken">Stops the solve, which the next one takes up.</param>
    /// <exception cref="InvalidOperationException">The solver is in use.</exception>
    public SimplexResult Solve(SimplexResult? reuse, CancellationToken cancellationToken = default) =>
        Solve(reuse, null, cancellationToken);

    /// <summary>Solves the program as it now stands, and reports on the way.</summary>
    /// <param name="reuse">The result to overwrite and return; null for a new one.</param>
    /// <param name="progress">Told the count of pivots now and then, and at the end.</param>
    /// <param name="cancellationToken">Stops the solve, which the next one takes up.</param>
    /// <exception cref="InvalidOperationException">The solver is in use.</exception>
    public SimplexResult Solve(
        SimplexResult? reuse, IProgress<PivotProgress>? progress, CancellationToken cancellationToken)
    {
        using var activity = SolveActivity.Start(nameof(SimplexSolver));
        var reporter = progress is null
            ? null
            : new PivotReporter(progress, PivotsBetweenReports, () => engine.Budget.Pivots);
        var result = Solve(new Deadline(Options.TimeLimit, cancellationToken) { Reporter = reporter }, reuse);
        reporter?.Finish(result.Statistics.Pivots);
        return Recorded(activity, result);
    }

    /// <summary>Solves on a thread of the pool. A cancelled solve is a status, and does not cancel the task.</summary>
    public Task<SimplexResult> SolveAsync(CancellationToken cancellationToken = default) =>
        SolveAsync(null, cancellationToken);

    /// <inheritdoc cref="SolveAsync(CancellationToken)"/>
    public Task<SimplexResult> SolveAsync(
        IProgress<PivotProgress>? progress, CancellationToken cancellationToken = default) =>
        Task.Run(() => Solve(null, progress, cancellationToken), CancellationToken.None);

    /// <summary>
    /// Generates columns or rows: solves, shows the result to a function that may edit the program, and goes on from
    /// the basis until a call leaves the program as it is. The function also sees infeasible and unbounded results,
    /// whose rays it can price or cut off.
    /// </summary>
    /// <returns>The last result, with the statistics of all rounds. The time limit covers them all too.</returns>
    /// <exception cref="InvalidOperationException">The solver is in use.</exception>
    public SimplexResult Generate(Action<SimplexResult> extend, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(extend);
        using var activity = SolveActivity.Start(nameof(SimplexSolver));
        var deadline = new Deadline(Options.TimeLimit, cancellationToken);
        var result = Solve(deadline);
        while (result.Status is SolveStatus.Optimal or SolveStatus.Infeasible or SolveStatus.Unbounded)
        {
            var (before, earlier) = (Program.Revision, result.Statistics);
            extend(result);
            if (Program.Revision == before)
                break;
            result = Solve(deadline);
            result.Statistics = earlier.FollowedBy(result.Statistics);
            if (deadline.HasPassed(out var stop))
                result.Stop(stop);
        }

        return Recorded(activity, result);
    }

    /// <summary>The costs of the variable, all else being equal, for which the optimal basis stays optimal.</summary>
    /// <exception cref="InvalidOperationException">No optimum was found, or there were edits since.</exception>
    public (double Lower, double Upper) CostRange(Variable variable)
    {
        using var use = guard.EnterToRead();
        var j = IndexOf(variable);
        var (lower, upper) = Ranging.OfCost(Optimum, j) / (mirror.CostSign * Solution.Program.Unit[j]);
        return (Program.GetCost(variable) + lower, Program.GetCost(variable) + upper);
    }

    /// <summary>
    /// The values of the constraint's right-hand side, all else being equal, for which the optimal basis stays optimal
    /// and so the dual values hold. That side is both bounds of an equation, or else the bound that binds, or else the
    /// upper bound unless there is only a lower.
    /// </summary>
    /// <exception cref="InvalidOperationException">No optimum was found, or there were edits since.</exception>
    public (double Lower, double Upper) BoundRange(Constraint constraint)
    {
        using var use = guard.EnterToRead();
        var j = IndexOf(constraint);
        var (lower, upper) = Ranging.OfBound(Optimum, j) * Solution.Program.Unit[j];
        return (lower, upper);
    }

    /// <summary>The variable's status in the current basis.</summary>
    public BasisStatus GetBasisStatus(Variable variable)
    {
        using var use = guard.EnterToRead();
        return Solution.StatusOf(IndexOf(variable));
    }

    /// <summary>The status of the constraint's activity in the current basis.</summary>
    public BasisStatus GetBasisStatus(Constraint constraint)
    {
        using var use = guard.EnterToRead();
        return Solution.StatusOf(IndexOf(constraint));
    }

    /// <summary>
    /// Sets the variable's status for the next solve, which repairs a basis that is singular or of the wrong size. A
    /// variable that lacks the bound named rests at one that it has.
    /// </summary>
    public void SetBasisStatus(Variable variable, BasisStatus status)
    {
        using var use = guard.Enter();
        SetBasisStatus(IndexOf(variable), status);
    }

    /// <summary>Sets the status of the constraint's activity for the next solve, as for a variable.</summary>
    public void SetBasisStatus(Constraint constraint, BasisStatus status)
    {
        using var use = guard.Enter();
        SetBasisStatus(IndexOf(constraint), status);
    }

    /// <summary>Forgets the basis and the scaling, so that the next solve starts cold.</summary>
    public void ClearBasis()
    {
        using var use = guard.Enter();
        Forget();
    }

    /// <summary>
    /// Finds out why the program is infeasible: a few bounds of its constraints and variables that cannot all hold. The
    /// search starts from this solver's basis, leaves it as it is, and has the time limit of one solve.
    /// </summary>
    /// <param name="cancellationToken">Ends the search with the smallest conflict that is proved so far.</param>
    public ProgramConflict FindConflict(CancellationToken cancellationToken = default)
    {
        using var activity = SolveActivity.Start($"{nameof(SimplexSolver)}.{nameof(FindConflict)}");
        var work = new DiagnosisWork(new Deadline(Options.TimeLimit, cancellationToken));
        var conflict = ConflictSearch.Run(Program, SaveState(), Options, work);
        activity?.Record(conflict.Status, null, work.Pivots, null);
        return conflict;
    }

    /// <summary>
    /// Finds the cheapest way to loosen bounds so that the program is feasible, whatever its objective. The program and
    /// this solver stay as they are.
    /// </summary>
    /// <param name="weight">
    /// What it costs to move a bound by 1; infinite if it must not move. By default that is 1, but a variable's bound
    /// of zero stays, and so do the bounds of a binary.
    /// </param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="ArgumentException">A weight is not positive.</exception>
    public ProgramRepair FindRepair(
        Func<ProgramLimit, double>? weight = null, CancellationToken cancellationToken = default)
    {
        var elastic = new ElasticProgram(Program, weight);
        var solver = new SimplexSolver(elastic.Program, Options);
        solver.RestoreState(SaveState());
        var result = solver.Solve(cancellationToken);
        return elastic.Read(result.Status, result.HasSolution ? result.Value : null);
    }

    /// <summary>Saves the basis, in linear time. Before the first solve, the state is that of a cold start.</summary>
    public SimplexState SaveState() => SaveState(null);

    /// <summary>Saves the basis over an earlier state, instead of allocating one.</summary>
    /// <param name="reuse">The state to overwrite and return; null for a new one.</param>
    public SimplexState SaveState(SimplexState? reuse)
    {
        using var use = guard.EnterToRead();
        var state = reuse ?? new SimplexState();
        if (hasBasis)
            mirror.Update();
        state.Fill(hasBasis ? Layout : null, hasBasis ? Statuses : []);
        return state;
    }

    /// <summary>
    /// Makes the next solve go on from a state of any solver. The program stays as it is. Its variables and constraints
    /// are found in the state by their handles, or else by their names; in a program that is not related by cloning,
    /// those without a name go by their order. The next solve mends a basis that no longer fits.
    /// </summary>
    public void RestoreState(SimplexState state)
    {
        ArgumentNullException.ThrowIfNull(state);
        using var use = guard.Enter();
        if (state.Layout is null)
        {
            Forget();
            return;
        }

        mirror.Update();
        var statuses = state.Statuses;
        if (!ReferenceEquals(state.Layout, Layout))
        {
            var translated = Statuses.ToArray();
            Layout.Translate(state, translated);
            statuses = translated;
        }

        var current = Statuses;
        for (var j = 0; (j += statuses[j..].CommonPrefixLength(current[j..])) < statuses.Length; j++)
            SetBasisStatus(j, statuses[j]);
        hasBasis = true;
    }

    /// <summary>Solves under the caller's deadline, in place of the options' time limit.</summary>
    internal SimplexResult Solve(Deadline deadline, SimplexResult? reuse = null)
    {
        using var use = guard.Enter();
        var (start, isWarm) = (Stopwatch.GetTimestamp(), hasBasis);
        engine.Budget.Start(deadline, Options.PivotLimit);
        var isUnchanged = optimalRevision == Program.Revision && lastTerms == (Options, Program.ObjectiveConstant);
        var (status, isFeasible) = isUnchanged ? (SolveStatus.Optimal, true) : Run(deadline);

        var result = reuse ?? new SimplexResult();
        result.Fill(status, isFeasible, Options.Accuracy != SimplexAccuracy.WithinTolerances, Program, mirror, engine);
        optimalRevision = result.Status == SolveStatus.Optimal ? Program.Revision : null;
        lastTerms = (Options, Program.ObjectiveConstant);
        result.Statistics = new SimplexStatistics
        {
            Pivots = engine.Budget.Pivots,
            Factorizations = engine.Budget.Factorizations,
            WarmStart = isWarm,
            Elapsed = Stopwatch.GetElapsedTime(start),
        };
        return result;
    }

    /// <summary>
    /// After an optimal solve without presolve: how much each basic variable changes as a nonbasic one rises by 1, in
    /// the caller's units. Variables and constraints go by <see cref="IndexOf(Variable)"/>.
    /// </summary>
    internal void FindEdge(int nonbasic, IndexedVector edge)
    {
        using var use = guard.Enter();
        var (column, unit) = (Solution.Column, Solution.Program.Unit);
        Solution.SolveColumn(nonbasic);
        edge.Clear();
        edge.EnsureDimension(Solution.Program.VariableCount);
        foreach (var position in column.Indices)
        {
            var basic = Solution.Basis.VariableAt[position];
            edge.Add(basic, -column[position] * unit[basic] / unit[nonbasic]);
        }
    }

    /// <summary>The working variable behind a handle. It is less than the number of column and row slots.</summary>
    internal int IndexOf(Variable variable)
    {
        var slot = Program.SlotOf(variable);
        mirror.Update();
        return mirror.VariableOf[slot];
    }

    /// <inheritdoc cref="IndexOf(Variable)"/>
    internal int IndexOf(Constraint constraint)
    {
        var slot = Program.SlotOf(constraint);
        mirror.Update();
        return Solution.Program.LogicalOf[slot];
    }

    private static SimplexResult Recorded(Activity? activity, SimplexResult result)
    {
        var work = result.Statistics;
        activity?.Record(result.Status, result.HasSolution ? result.Objective : null, work.Pivots, work.WarmStart);
        return result;
    }

    private (SolveStatus Status, bool IsFeasible) Run(Deadline deadline)
    {
        try
        {
            var isWarm = hasBasis;
            var status = Attempt();
            if (status == SolveStatus.Stalled && isWarm)
            {
                // The trouble may lie in the basis, or in a scaling that was made up edit by edit.
                Forget();
                status = Attempt();
            }

            return (status, engine.IsFeasible);
        }
        catch (OperationCanceledException) when (deadline.HasPassed(out var stop))
        {
            mirror.Discard();
            return (stop, false);
        }
        finally
        {
            // Updates between solves are not to be interrupted.
            engine.Budget.Watch.Start(default);
        }
    }

    private SolveStatus Attempt()
    {
        mirror.Update(mayPivot: true);
        if (hasBasis || Solution.Program.CrossedBounds > 0)
            return engine.Solve(Options, isCold: false);

        // A solve that has no time to start leaves the next one cold.
        engine.Budget.Watch.Look();
        var basis = Options.Presolve ? Presolver.FindBasis(engine, Options) : null;
        hasBasis = true;
        if (basis is not null)
            mirror.Restore(basis);

        // Beside a solve from scratch, the full check takes next to no time.
        var accuracy = Options.Accuracy == SimplexAccuracy.Checked ? SimplexAccuracy.Refined : Options.Accuracy;
        return engine.Solve(Options with { Accuracy = accuracy }, isCold: basis is null);
    }

    private void Forget()
    {
        mirror.Discard();
        engine.ClearBasis();
        (hasBasis, optimalRevision) = (false, null);
    }

    private void SetBasisStatus(int variable, BasisStatus status)
    {
        if (status > BasisStatus.Basic)
            throw new ArgumentOutOfRangeException(nameof(status), status, "There is no such status.");
        if (status == BasisStatus.Basic)
            Solution.Basis.SetStatus(variable, status);
        else
            Solution.Values.Rest(variable, status);
        (hasBasis, optimalRevision) = (true, null);
    }
}
