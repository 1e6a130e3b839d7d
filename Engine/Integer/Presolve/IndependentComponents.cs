namespace Boxstep;

/// <summary>
/// Solves on their own the parts of a program that share no row with the rest, all but the largest, and fixes their
/// columns. One tree over them all would have the product of their nodes.
/// </summary>
internal static class IndependentComponents
{
    /// <param name="workspace">The program.</param>
    /// <param name="solve">Solves a part with limited effort, and returns its status and its optimum.</param>
    public static void Sweep(PresolveWorkspace workspace, Func<IntegerProgram, (SolveStatus, double[]?)> solve)
    {
        var (program, parts) = (workspace.Program, Find(workspace));
        foreach (var (rows, columns) in parts.OrderBy(part => part.Columns.Length).SkipLast(1))
        {
            if (!Array.Exists(columns, column => program.IsInteger[column]))
                continue;
            var (status, values) = solve(program.Part(rows, columns));
            workspace.IsInfeasible |= status == SolveStatus.Infeasible;
            if (status != SolveStatus.Optimal)
                return;
            foreach (var row in rows)
                workspace.RemoveRow(row);
            for (var k = 0; k < columns.Length; k++)
                workspace.Fix(columns[k], values![k]);
        }
    }

    private static List<(int[] Rows, int[] Columns)> Find(PresolveWorkspace workspace)
    {
        var (matrix, parts) = (workspace.Matrix, new List<(int[], int[])>());
        var (hasRow, hasColumn) = (new bool[matrix.RowCount], new bool[matrix.ColumnCount]);
        for (var start = 0; start < hasColumn.Length; start++)
        {
            if (hasColumn[start] || matrix.Column(start).Length == 0)
                continue;
            List<int> rows = [], columns = [start];
            hasColumn[start] = true;
            for (int nextColumn = 0, nextRow = 0; nextColumn < columns.Count; nextColumn++)
            {
                Reach(matrix.Column(columns[nextColumn]).Indices, hasRow, rows);
                for (; nextRow < rows.Count; nextRow++)
                    Reach(matrix.Row(rows[nextRow]).Indices, hasColumn, columns);
            }

            parts.Add(([.. rows], [.. columns]));
        }

        return parts;
    }

    private static void Reach(ReadOnlySpan<int> indices, bool[] isReached, List<int> reached)
    {
        foreach (var index in indices)
        {
            if (!isReached[index])
                reached.Add(index);
            isReached[index] = true;
        }
    }
}
