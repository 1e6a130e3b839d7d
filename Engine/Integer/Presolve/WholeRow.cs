namespace Boxstep;

/// <summary>
/// Divides a row of integers by the greatest common divisor of its coefficients, and rounds its sides inwards. So
/// 2x + 4y ≤ 5 becomes x + 2y ≤ 2, and 2x − 2y = 1 is found impossible.
/// </summary>
internal static class WholeRow
{
    /// <summary>Fractional coefficients are not scaled up to whole ones that are larger than this.</summary>
    private const double LargestCoefficient = 1e5;

    public static void Apply(PresolveWorkspace workspace, int row)
    {
        var program = workspace.Program;
        var line = workspace.Matrix.Row(row);
        foreach (var column in line.Indices)
        {
            if (!program.IsInteger[column])
                return;
        }

        var step = WholeMultiples.Step(line.Values, LargestCoefficient, MipTolerances.RelativeEquality / 100);
        if (step == 0)
            return;
        var lower = -MipTolerances.WholeQuotient(-program.RowLower[row], step);
        var upper = MipTolerances.WholeQuotient(program.RowUpper[row], step);
        workspace.IsInfeasible |= lower > upper;
        foreach (var (column, entry) in line)
        {
            if (entry != Math.Round(entry / step))
                workspace.SetEntry(row, column, Math.Round(entry / step));
        }

        if (lower != program.RowLower[row] || upper != program.RowUpper[row])
            workspace.SetSides(row, lower, upper);
    }
}
