namespace Boxstep;

/// <summary>
/// Makes a continuous column an integer if an equation keeps it whole, or if all its rows and bounds are whole in its
/// units, so that it is whole at every vertex once the integers are. Cuts and the objective's step gain from that.
/// </summary>
internal static class ImpliedIntegers
{
    public static void Sweep(PresolveWorkspace workspace)
    {
        var program = workspace.Program;
        for (var column = 0; column < program.ColumnCount; column++)
        {
            if (program.IsInteger[column] || !workspace.HasColumn(column) || !IsImplied(workspace, column))
                continue;
            var (lower, upper) = (program.Lower[column], program.Upper[column]);
            (lower, upper) = (-MipTolerances.WholeQuotient(-lower, 1), MipTolerances.WholeQuotient(upper, 1));
            if (lower > upper)
                continue;
            (program.IsInteger[column], program.Lower[column], program.Upper[column]) = (true, lower, upper);
            workspace.TouchColumn(column);
        }
    }

    /// <summary>
    /// Whether the column is whole wherever the row is at one of its sides and the integers are whole.
    /// </summary>
    public static bool KeepsWhole(IntegerProgram program, int row, int column, double entry)
    {
        foreach (var (other, value) in program.Matrix.Row(row))
        {
            if (other != column && !(program.IsInteger[other] && MipTolerances.IsExactlyWhole(value / entry)))
                return false;
        }

        return MipTolerances.IsExactlyWhole(program.RowLower[row] / entry)
            && MipTolerances.IsExactlyWhole(program.RowUpper[row] / entry);
    }

    private static bool IsImplied(PresolveWorkspace workspace, int column)
    {
        var program = workspace.Program;
        var isWholeAtVertices = MipTolerances.IsExactlyWhole(program.Lower[column])
            && MipTolerances.IsExactlyWhole(program.Upper[column]);
        foreach (var (row, entry) in workspace.Matrix.Column(column))
        {
            var keepsWhole = (isWholeAtVertices || workspace.IsEquation(row))
                && KeepsWhole(program, row, column, entry);
            if (keepsWhole && workspace.IsEquation(row))
                return true;
            isWholeAtVertices &= keepsWhole;
        }

        return isWholeAtVertices;
    }
}
