namespace Boxstep;

/// <summary>
/// Lowers an integer's coefficient in an inequality to the most by which the row can be violated. The row then has the
/// same whole solutions and a tighter relaxation: x ≤ 10⁹ y becomes x ≤ 40 y if x is at most 40 (Savelsbergh, 1994).
/// </summary>
internal static class CoefficientTightening
{
    /// <summary>No coefficient is made smaller than this, or lowered by a smaller share.</summary>
    private const double LeastChange = 1e-4;

    public static void Apply(PresolveWorkspace workspace, int row)
    {
        var program = workspace.Program;
        if (double.IsFinite(program.RowLower[row]) == double.IsFinite(program.RowUpper[row]))
            return;
        var (sign, activity) = (double.IsFinite(program.RowUpper[row]) ? 1 : -1, workspace.Activity(row));
        if (double.IsInfinity(sign > 0 ? activity.Greatest : activity.Least))
            return;

        var line = workspace.Matrix.Row(row);
        var side = new CompensatedSum(sign > 0 ? program.RowUpper[row] : -program.RowLower[row]);
        var shortfall = side;
        foreach (var (column, entry) in line)
            shortfall.AddProduct(-sign * entry, Highest(program, column, sign * entry));
        var (excess, isChanged) = (-shortfall.Value, false);
        foreach (var (column, entry) in line)
        {
            if (excess < LeastChange || !program.IsInteger[column] || Math.Abs(entry) * (1 - LeastChange) <= excess)
                continue;
            var (tight, highest) = (Math.CopySign(excess, entry), Highest(program, column, sign * entry));
            side.AddProduct(-sign * entry, highest);
            side.AddProduct(sign * tight, highest);
            workspace.SetEntry(row, column, tight);
            isChanged = true;
        }

        if (isChanged)
        {
            workspace.SetSides(
                row, sign > 0 ? double.NegativeInfinity : -side.Value, sign > 0 ? side.Value : double.PositiveInfinity);
        }
    }

    private static double Highest(IntegerProgram program, int column, double entry) =>
        entry > 0 ? program.Upper[column] : program.Lower[column];
}
