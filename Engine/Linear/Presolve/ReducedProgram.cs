namespace Boxstep;

/// <summary>
/// Makes what presolve has left the working program, numbered afresh: columns first, then logical variables.
/// </summary>
internal sealed class ReducedProgram
{
    private readonly ShrinkingProgram source;
    private readonly BasicSolution solution;
    private readonly int[] rows;
    private readonly int[] columns;

    public ReducedProgram(ShrinkingProgram source, BasicSolution solution)
    {
        (this.source, this.solution) = (source, solution);
        rows = Survivors(source.Matrix.RowCount, source.RowsLeft, source.HasRow);
        columns = Survivors(source.Matrix.ColumnCount, source.ColumnsLeft, source.HasColumn);
        var program = solution.Program;
        var rowUnits = Array.ConvertAll(rows, row => program.Unit[program.LogicalOf[row]]);
        program.Matrix.Keep(rows, columns);
        solution.Restart(rows.Length, columns.Length + rows.Length);
        for (var j = 0; j < columns.Length; j++)
        {
            var column = columns[j];
            Define(j, source.Cost(column), source.ColumnBounds(column), program.Unit[column], BasisStatus.AtLower);
        }

        for (var i = 0; i < rows.Length; i++)
        {
            program.AddLogical(i, columns.Length + i);
            Define(columns.Length + i, 0, source.RowBounds(rows[i]), rowUnits[i], BasisStatus.Basic);
        }
    }

    /// <summary>The basis and dual solution, under the indices of the whole program.</summary>
    public PostsolveBasis ReadBasis()
    {
        var basis = source.NewBasis();
        for (var j = 0; j < columns.Length; j++)
            (basis.Columns[columns[j]], basis.ReducedCosts[columns[j]]) = Read(j);
        for (var i = 0; i < rows.Length; i++)
            (basis.Rows[rows[i]], basis.Duals[rows[i]]) = Read(columns.Length + i);
        return basis;
    }

    private static int[] Survivors(int count, int left, Func<int, bool> survives)
    {
        var survivors = new int[left];
        for (int index = 0, next = 0; index < count; index++)
        {
            if (survives(index))
                survivors[next++] = index;
        }

        return survivors;
    }

    private (BasisStatus, double) Read(int variable) => (solution.StatusOf(variable), solution.ReducedCosts[variable]);

    private void Define(int variable, double cost, Interval bounds, double unit, BasisStatus status)
    {
        var program = solution.Program;
        (program.Cost[variable], program.TrueCost[variable], program.Unit[variable]) = (cost, cost, unit);
        program.SetBounds(variable, bounds.Lower, bounds.Upper);
        solution.Basis.SetStatus(variable, status);
    }
}
