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

    /// <summary>Later sweeps rarely find any, and the search is dear.</summary>
    private const int SweepsForParallelRows = 2;

    /// <summary>After a sweep that removes a smaller share of the rows and columns, another is not worth it.</summary>
    private const double WorthwhileShare = 0.02;

    /// <summary>
    /// Shrinks the engine's program in place, solves what is left, and returns the basis for the whole. The program
    /// then has to be loaded again, which takes less time, and far less memory, than working on copies.
    /// </summary>
    /// <exception cref="OperationCanceledException">The deadline passed, and the matrix is spoilt.</exception>
    public static PostsolveBasis FindBasis(SimplexEngine engine, SimplexOptions options)
    {
        var program = new ShrinkingProgram(engine.Solution.Program, engine.Budget.Watch);
        Shrink(program);
        if (options.Method != SimplexMethod.Primal)
            LooseBounds.Sweep(program);
        var reduced = new ReducedProgram(program, engine.Solution);
        engine.Solve(options with { Accuracy = SimplexAccuracy.WithinTolerances }, isCold: true);
        var basis = reduced.ReadBasis();
        program.Undo(basis);
        return basis;
    }

    private static void Shrink(ShrinkingProgram program)
    {
        FollowChanges(program);
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            var size = program.RowsLeft + program.ColumnsLeft;
            DominatedColumn.Sweep(program);
            if (sweep < SweepsForParallelRows)
                ParallelRow.Sweep(program);
            for (var column = 0; column < program.Matrix.ColumnCount; column++)
            {
                if (program.VisitColumn(column))
                    _ = BindingRow.TryFreeSingleton(program, column) || Substitution.TryImpliedFree(program, column);
            }

            FollowChanges(program);
            if (program.RowsLeft + program.ColumnsLeft >= (1 - WorthwhileShare) * size)
                break;
        }
    }

    /// <summary>Applies the cheap rules to whatever has changed, until nothing has.</summary>
    private static void FollowChanges(ShrinkingProgram program)
    {
        for (var round = 0; round < MostRounds && program.HasChanges; round++)
        {
            foreach (var column in program.ChangedColumns.Take())
            {
                _ = !program.VisitColumn(column)
                    || FixedColumn.TryApply(program, column)
                    || DominatedColumn.TryUnlocked(program, column)
                    || SlackColumn.TryApply(program, column);
            }

            foreach (var row in program.ChangedRows.Take())
            {
                _ = !program.VisitRow(row)
                    || SingletonRow.TryApply(program, row)
                    || RedundantRow.TryApply(program, row)
                    || ForcingRow.TryApply(program, row)
                    || Substitution.TryDoubleton(program, row);
            }
        }
    }
}
