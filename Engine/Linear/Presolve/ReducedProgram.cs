namespace Boxstep;

/// <summary>
/// What presolve has left, numbered afresh in an engine of its own: columns first, then logical variables.
/// </summary>
internal sealed class ReducedProgram
{
    private readonly ShrinkingProgram source;
    private readonly int[] rows;
    private readonly int[] columns;

    public ReducedProgram(ShrinkingProgram source, WorkingProgram whole, PivotBudget budget)
    {
        this.source = source;
        rows = Survivors(source.Matrix.RowCount, source.RowsLeft, source.HasRow);
        columns = Survivors(source.Matrix.ColumnCount, source.ColumnsLeft, source.HasColumn);
        Engine = new SimplexEngine(budget);
        Engine.Solution.Grow(rows.Length, columns.Length + rows.Length);
        var program = Engine.Solution.Program;
        CopyMatrix(program.Matrix);
        for (var j = 0; j < columns.Length; j++)
        {
            program.Cost[j] = program.TrueCost[j] = source.Cost(columns[j]);
            Define(j, source.ColumnBounds(columns[j]), whole.Unit[columns[j]], BasisStatus.AtLower);
        }

        for (var i = 0; i < rows.Length; i++)
        {
            var logical = program.LogicalOf[i] = columns.Length + i;
            program.Matrix.ReserveColumn(logical, 1);
            program.Matrix.Add(i, logical, WorkingProgram.LogicalEntry);
            Define(logical, source.RowBounds(rows[i]), whole.Unit[whole.LogicalOf[rows[i]]], BasisStatus.Basic);
        }
    }

    public SimplexEngine Engine { get; }

    /// <summary>The engine's basis and dual solution, under the indices of the whole program.</summary>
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

    private (BasisStatus, double) Read(int variable) =>
        (Engine.Solution.StatusOf(variable), Engine.Solution.ReducedCosts[variable]);

    private void CopyMatrix(SparseMatrix matrix)
    {
        var newRow = new int[source.Matrix.RowCount];
        matrix.Reset(rows.Length, columns.Length + rows.Length, source.Matrix.EntryCount + rows.Length);
        for (var i = 0; i < rows.Length; i++)
            matrix.ReserveRow(newRow[rows[i]] = i, source.Matrix.Row(rows[i]).Length + 1);
        for (var j = 0; j < columns.Length; j++)
        {
            var entries = source.Matrix.Column(columns[j]);
            matrix.ReserveColumn(j, entries.Length);
            foreach (var (row, value) in entries)
                matrix.Add(newRow[row], j, value);
        }
    }

    private void Define(int variable, Interval bounds, double unit, BasisStatus status)
    {
        Engine.Solution.Program.Unit[variable] = unit;
        Engine.Solution.Program.SetBounds(variable, bounds.Lower, bounds.Upper);
        Engine.Solution.Basis.SetBasisStatus(variable, status);
    }
}
