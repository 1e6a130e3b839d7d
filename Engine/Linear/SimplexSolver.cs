using System.Diagnostics;

namespace Boxstep;

/// <summary>
/// Solves a <see cref="LinearProgram"/> by the sparse revised simplex method. Edit the program and solve again, and it
/// goes on from its basis, with the factors and the pricing weights that it has.
/// </summary>
/// <remarks>One solver serves one call at a time. Several solvers may share a program.</remarks>
public sealed class SimplexSolver
{
    private readonly UseGuard guard = new();
    private readonly SimplexEngine engine = new(new PivotBudget());
    private readonly ProgramMirror mirror;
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

    /// <summary>The pivots of the running solve, which another thread may read to show them.</summary>
    internal long PivotsSoFar => engine.Budget.Pivots;

    /// <inheritdoc cref="IterativeRefinement.LeavesViolation"/>
    internal bool LeavesViolation => engine.LeavesViolation;

    private BasicSolution Solution => engine.Solution;

    private BasicSolution Optimum => optimalRevision == Program.Revision
        ? Solution
        : throw new InvalidOperationException("Ranging needs an optimal solve, and no edit or change of basis since.");

    /// <summary>Solves the program as it now stands.</summary>
    /// <exception cref="InvalidOperationException">The solver is in use.</exception>
    public SimplexResult Solve(CancellationToken cancellationToken = default) =>
        Solve(new Deadline(Options.TimeLimit, cancellationToken));

    /// <summary>
    /// Solves the program as it now stands, and overwrites an earlier result instead of allocating one.
    /// </summary>
    /// <param name="reuse">The result to overwrite and return; null for a new one.</param>
    /// <param name="cancellationToken">Stops the solve, which the next one takes up.</param>
    /// <exception cref="InvalidOperationException">The solver is in use.</exception>
    public SimplexResult Solve(SimplexResult? reuse, CancellationToken cancellationToken = default) =>
        Solve(new Deadline(Options.TimeLimit, cancellationToken), reuse);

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

        return result;
    }

    /// <summary>The costs of the variable, all else being equal, for which the optimal basis stays optimal.</summary>
    /// <exception cref="InvalidOperationException">No optimum was found, or there were edits since.</exception>
    public (double Lower, double Upper) CostRange(Variable variable)
    {
        using var use = guard.Enter();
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
        using var use = guard.Enter();
        var j = IndexOf(constraint);
        var (lower, upper) = Ranging.OfBound(Optimum, j) * Solution.Program.Unit[j];
        return (lower, upper);
    }

    /// <summary>The variable's status in the current basis.</summary>
    public BasisStatus GetBasisStatus(Variable variable)
    {
        using var use = guard.Enter();
        return Solution.StatusOf(IndexOf(variable));
    }

    /// <summary>The status of the constraint's activity in the current basis.</summary>
    public BasisStatus GetBasisStatus(Constraint constraint)
    {
        using var use = guard.Enter();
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

    internal void SaveBasis(SavedBasis target)
    {
        using var use = guard.Enter();
        mirror.Update();
        target.CopyFrom(Solution.Basis.Statuses.AsSpan(0, Solution.Program.VariableCount));
    }

    /// <summary>
    /// Takes a basis saved by this solver, or by one whose program was built and edited in the same way.
    /// </summary>
    internal void LoadBasis(SavedBasis source)
    {
        using var use = guard.Enter();
        mirror.Update();
        var statuses = source.Statuses[..Math.Min(source.Statuses.Length, Solution.Program.VariableCount)];
        var current = Solution.Basis.Statuses.AsSpan();
        for (var j = 0; (j += statuses[j..].CommonPrefixLength(current[j..])) < statuses.Length; j++)
            SetBasisStatus(j, statuses[j]);
        hasBasis = true;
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
