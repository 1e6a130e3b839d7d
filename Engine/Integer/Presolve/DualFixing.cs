namespace Boxstep;

/// <summary>
/// Moves a column to a bound if neither the objective nor any row is the worse for it. If there is no such bound and
/// the column costs nothing, it can satisfy all its rows by itself, and they go with it.
/// </summary>
internal static class DualFixing
{
    public static void Apply(PresolveWorkspace workspace, int column)
    {
        var program = workspace.Program;
        var (canFall, canRise) = (program.Cost[column] >= 0, program.Cost[column] <= 0);
        foreach (var (row, entry) in workspace.Matrix.Column(column))
        {
            canFall &= double.IsInfinity(entry > 0 ? program.RowLower[row] : program.RowUpper[row]);
            canRise &= double.IsInfinity(entry > 0 ? program.RowUpper[row] : program.RowLower[row]);
            if (!canFall && !canRise)
                return;
        }

        // A step to a huge bound would drown the other terms of the column's rows.
        var (lower, upper) = (program.Lower[column], program.Upper[column]);
        if (canFall && canRise)
            workspace.Fix(column, Math.Clamp(0, lower, upper));
        else if ((canFall ? lower : upper) is var bound && Math.Abs(bound) <= MipTolerances.LargestDerivedBound)
            workspace.Fix(column, bound);
        else if (program.Cost[column] == 0 && double.IsInfinity(bound))
            RemoveWithRows(workspace, column);
    }

    private static void RemoveWithRows(PresolveWorkspace workspace, int column)
    {
        var rows = workspace.Matrix.Column(column).Indices.ToArray();
        workspace.RemoveColumn(column, Array.ConvertAll(rows, row => workspace.Without(row, column)));
        foreach (var row in rows)
            workspace.RemoveRow(row);
    }
}
