namespace Boxstep;

/// <summary>
/// Finds a starting basis by solving a smaller program. The whole program is then solved from that basis, as a rule
/// without a pivot, so no answer rests on presolve. A rule that would show the program infeasible or unbounded leaves
/// it as it is, for the simplex method to find with its ray.
/// </summary>
internal static class Presolver
{
    private const int MostSweeps = 10;
    private const int MostRounds = 50;

    /// <summary>
    /// A sweep, or all of presolve, that removes a smaller share of the rows and columns is not worth more.
    /// </summary>
    private const double WorthwhileShare = 0.02;

    /// <summary>Sets the engine's basis, unless too little can be removed or there is no time.</summary>
    public static bool TryFindBasis(SimplexEngine engine, SimplexOptions options)
    {
        var whole = engine.Solution.Program;
        var deadline = engine.Budget.Deadline;
        if (whole.CrossedBounds > 0 || deadline.HasPassed(out _))
            return false;
        var program = new ShrinkingProgram(whole);
        Shrink(program, deadline);
        var size = program.RowsLeft + program.ColumnsLeft;
        if (size >= (1 - WorthwhileShare) * whole.VariableCount || deadline.HasPassed(out _))
            return false;

        var reduced = new ReducedProgram(program, whole, engine.Budget);
        reduced.Engine.Solve(options, isCold: true);
        var basis = reduced.ReadBasis();
        program.Undo(basis);
        for (var row = 0; row < whole.RowCount; row++)
            basis.Columns[whole.LogicalOf[row]] = basis.Rows[row];
        for (var j = 0; j < whole.VariableCount; j++)
            engine.Solution.Basis.SetBasisStatus(j, basis.Columns[j]);
        engine.Solution.Invalidate();
        return true;
    }

    private static void Shrink(ShrinkingProgram program, Deadline deadline)
    {
        FollowChanges(program, deadline);
        for (var sweep = 0; sweep < MostSweeps && !deadline.HasPassed(out _); sweep++)
        {
            var size = program.RowsLeft + program.ColumnsLeft;
            DominatedColumn.Sweep(program);
            if (sweep < 2)
                ParallelRow.Sweep(program);
            for (var column = 0; column < program.Matrix.ColumnCount; column++)
            {
                if (program.HasColumn(column))
                    _ = BindingRow.TryFreeSingleton(program, column) || Substitution.TryImpliedFree(program, column);
            }

            FollowChanges(program, deadline);
            if (program.RowsLeft + program.ColumnsLeft >= (1 - WorthwhileShare) * size)
                break;
        }
    }

    /// <summary>Applies the cheap rules to whatever has changed, until nothing has.</summary>
    private static void FollowChanges(ShrinkingProgram program, Deadline deadline)
    {
        for (var round = 0; round < MostRounds && !deadline.HasPassed(out _); round++)
        {
            foreach (var column in program.ChangedColumns.Take())
            {
                _ = !program.HasColumn(column)
                    || FixedColumn.TryApply(program, column)
                    || DominatedColumn.TryUnlocked(program, column)
                    || SlackColumn.TryApply(program, column);
            }

            foreach (var row in program.ChangedRows.Take())
            {
                _ = !program.HasRow(row)
                    || SingletonRow.TryApply(program, row)
                    || RedundantRow.TryApply(program, row)
                    || ForcingRow.TryApply(program, row)
                    || Substitution.TryDoubleton(program, row);
            }

            if (program.ChangedRows.Count + program.ChangedColumns.Count == 0)
                return;
        }
    }
}
