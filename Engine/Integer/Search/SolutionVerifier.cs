namespace Boxstep;

/// <summary>
/// Turns a candidate into a solution of a program as its caller wrote it, or refuses it. The integers are made exactly
/// whole. If the last check then finds a fault, the continuous columns are solved for again with the integers fixed.
/// </summary>
/// <param name="program">The program before presolve.</param>
/// <param name="unit">The size below which an objective counts as zero.</param>
internal sealed class SolutionVerifier(IntegerProgram program, double unit)
{
    /// <summary>The share of the objective that the violations of a solution may be worth.</summary>
    private const double WorthOfViolations = 1e-9;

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
            : !completes && Check(values).Passes(WorthOfViolations) ? SolveStatus.Optimal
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

    private SolveStatus Complete(double[] values, CancellationToken token)
    {
        var (solver, columns) = completion ??= NewCompletion();
        for (; lazyRowsInCompletion < lazyRows.Count; lazyRowsInCompletion++)
        {
            var row = lazyRows[lazyRowsInCompletion];
            solver.Program.AddConstraint(
                double.NegativeInfinity, row.Side, IntegerProgram.Pick(columns, row.Columns), row.Terms.Values);
        }

        for (var j = 0; j < values.Length; j++)
        {
            if (program.IsInteger[j])
                solver.Program.SetBounds(columns[j], values[j], values[j]);
        }

        foreach (var (_, j, _) in program.Switches.Where(rule => !program.IsInteger[rule.Column]))
            solver.Program.SetBounds(columns[j], program.Lower[j], program.Upper[j]);
        foreach (var (_, j, _) in program.Switches.Where(rule => rule.IsOffAt(values)))
            solver.Program.SetBounds(columns[j], 0, 0);

        var result = solver.Solve(token);
        Pivots += result.Statistics.Pivots;
        token.ThrowIfCancellationRequested();
        if (result.Status != SolveStatus.Optimal)
            return result.Status == SolveStatus.Infeasible ? SolveStatus.Infeasible : SolveStatus.Stalled;
        for (var j = 0; j < values.Length; j++)
        {
            if (!program.IsInteger[j])
                values[j] = Math.Clamp(result.Value(columns[j]), program.Lower[j], program.Upper[j]);
        }

        return Check(values).IsFeasible ? SolveStatus.Optimal : SolveStatus.Stalled;
    }

    private (SimplexSolver, Variable[]) NewCompletion()
    {
        var copy = program.ToLinearProgram();
        return (new SimplexSolver(copy), [.. copy.Variables]);
    }
}
