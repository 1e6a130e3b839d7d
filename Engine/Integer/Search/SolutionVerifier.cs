namespace Boxstep;

/// <summary>
/// Turns a candidate into a solution of a program as its caller wrote it, or refuses it. The integers are made exactly
/// whole. If the last check then finds a fault, the continuous columns are solved for again with the integers fixed.
/// </summary>
/// <param name="program">The program before presolve.</param>
/// <param name="unit">The size below which an objective counts as zero.</param>
internal sealed class SolutionVerifier(IntegerProgram program, double unit)
{
    /// <summary>The share of the objective that what is left violated may be worth at the dearest cost.</summary>
    private const double WorthOfShortage = 1e-6;

    private readonly bool hasContinuous = program.IsInteger.Contains(false);
    private readonly bool hasPenalties = program.HasPenalties();
    private readonly List<Inequality> lazyRows = [];
    private (SimplexSolver Solver, Variable[] Columns)? completion;
    private int lazyRowsInCompletion;

    /// <summary>Returns the constraints that the user adds on seeing a candidate.</summary>
    public Func<double[], List<Inequality>>? LazyConstraints { get; init; }

    /// <summary>All that the user has added so far.</summary>
    public IReadOnlyList<Inequality> LazyRows => lazyRows;

    public long Pivots { get; private set; }

    /// <param name="values">The candidate, which is changed into the solution.</param>
    /// <param name="completes">Whether to solve for the continuous columns even if they pass as they are.</param>
    /// <param name="token">Stops that solve, by an exception.</param>
    /// <returns>
    /// Optimal for a solution, Infeasible if those integers have none, and Stalled if that is not known.
    /// </returns>
    public SolveStatus Verify(double[] values, bool completes, CancellationToken token)
    {
        for (var j = 0; j < values.Length; j++)
        {
            var value = program.IsInteger[j] ? Math.Round(values[j]) : values[j];
            values[j] = Math.Clamp(value, program.Lower[j], program.Upper[j]) + 0.0;
        }

        foreach (var rule in program.Switches)
        {
            if (values[rule.Column] == 0 || !rule.IsOffAt(values))
                continue;
            if (program.IsInteger[rule.Column] || program.Lower[rule.Column] > 0 || program.Upper[rule.Column] < 0)
                return SolveStatus.Infeasible;
            values[rule.Column] = 0;
        }

        completes |= hasPenalties || LazyConstraints is not null;
        var status = !hasContinuous ? Check(values).IsFeasible ? SolveStatus.Optimal : SolveStatus.Infeasible
            : !completes && HoldsButForRounding(values) ? SolveStatus.Optimal
            : Complete(values, token);
        if (status != SolveStatus.Optimal || LazyConstraints?.Invoke(values) is not { Count: > 0 } added)
            return status;
        lazyRows.AddRange(added);
        return Check(values).IsFeasible ? SolveStatus.Optimal
            : hasContinuous ? SolveStatus.Stalled
            : SolveStatus.Infeasible;
    }

    /// <summary>One for another thread, of a program without lazy constraints.</summary>
    public SolutionVerifier Fork() => new(program, unit);

    public double CostOf(double[] values) => program.CostOf(values);

    /// <summary>The last check, which has been shown the values and the rows.</summary>
    public OptimalityCheck Check(double[] values)
    {
        var check = new OptimalityCheck(unit, VectorKernels.MaxMagnitude(values), MipTolerances.SolutionViolation);
        check.AddConstant(program.Constant);
        for (var j = 0; j < values.Length; j++)
            check.AddValue(program.Cost[j], values[j], program.Lower[j], program.Upper[j]);
        for (var i = 0; i < program.RowCount; i++)
            check.AddRow(program.Matrix.Row(i), values, program.RowLower[i], program.RowUpper[i], dual: 0);
        foreach (var row in lazyRows)
            check.AddRow(row.Terms, values, double.NegativeInfinity, row.Side, dual: 0);
        return check;
    }

    private bool HoldsButForRounding(double[] values)
    {
        var check = Check(values);
        check.AddUnseenCost(unit);
        return check is { IsFeasible: true, UnpricedError: 0 };
    }

    private SolveStatus Complete(double[] values, CancellationToken token)
    {
        var (solver, columns) = completion ??= NewCompletion();
        for (; lazyRowsInCompletion < lazyRows.Count; lazyRowsInCompletion++)
        {
            var row = lazyRows[lazyRowsInCompletion];
            solver.Program.AddConstraint(
                double.NegativeInfinity, row.Side, IntegerProgram.Pick(columns, row.Columns), row.Terms.Values);
        }

        var (lower, upper) = BoundsAt(values);
        for (var j = 0; j < values.Length; j++)
        {
            if (lower[j] > upper[j])
                return SolveStatus.Infeasible;
            if ((lower[j], upper[j]) != (solver.Program.GetLower(columns[j]), solver.Program.GetUpper(columns[j])))
                solver.Program.SetBounds(columns[j], lower[j], upper[j]);
        }

        var result = solver.Solve(token);
        Pivots += result.Statistics.Pivots;
        if (result.Status == SolveStatus.Stalled)
        {
            // A new solver presolves, which takes the fixed columns and their huge numbers out.
            result = new SimplexSolver(solver.Program).Solve(token);
            Pivots += result.Statistics.Pivots;
        }

        token.ThrowIfCancellationRequested();
        if (result.Status != SolveStatus.Optimal)
            return result.Status == SolveStatus.Infeasible ? SolveStatus.Infeasible : SolveStatus.Stalled;
        for (var j = 0; j < values.Length; j++)
        {
            if (!program.IsInteger[j])
                values[j] = Math.Clamp(result.Value(columns[j]), lower[j], upper[j]) + 0.0;
        }

        // A shortage that is worth something is no rounding error, if other integers would let a column mend it.
        var check = Check(values);
        var hasClosedColumn = Enumerable.Range(0, values.Length)
            .Any(j => !program.IsInteger[j] && lower[j] == upper[j] && program.Lower[j] < program.Upper[j]);
        return !check.IsFeasible ? SolveStatus.Stalled
            : hasClosedColumn && !check.Passes(WorthOfShortage) ? SolveStatus.Infeasible
            : SolveStatus.Optimal;
    }

    /// <summary>
    /// The bounds with the integers fixed. A row that then says no more than x ≤ 0 or x ≥ 0 becomes that bound, since
    /// what the tolerance of a row lets through may be multiplied by a huge coefficient elsewhere.
    /// </summary>
    private (double[] Lower, double[] Upper) BoundsAt(double[] values)
    {
        double[] lower = [.. program.Lower], upper = [.. program.Upper], whole = new double[values.Length];
        foreach (var j in program.Integers())
            lower[j] = upper[j] = whole[j] = values[j];
        for (var i = 0; i < program.RowCount; i++)
        {
            var (count, column, sign) = (0, 0, 0);
            foreach (var (j, entry) in program.Matrix.Row(i))
                (count, column, sign) = program.IsInteger[j] ? (count, column, sign) : (count + 1, j, Math.Sign(entry));
            if (count != 1)
                continue;
            var rest = program.Matrix.Row(i).Dot(whole);
            if (rest == (sign > 0 ? program.RowUpper[i] : program.RowLower[i]))
                upper[column] = Math.Min(upper[column], 0);
            if (rest == (sign > 0 ? program.RowLower[i] : program.RowUpper[i]))
                lower[column] = Math.Max(lower[column], 0);
        }

        foreach (var (_, j, _) in program.Switches.Where(rule => rule.IsOffAt(values)))
            (lower[j], upper[j]) = (Math.Max(lower[j], 0), Math.Min(upper[j], 0));
        return (lower, upper);
    }

    private (SimplexSolver, Variable[]) NewCompletion()
    {
        var copy = program.ToLinearProgram();
        return (new SimplexSolver(copy), [.. copy.Variables]);
    }
}
