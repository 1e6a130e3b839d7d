namespace Boxstep;

/// <summary>Narrows each column of a row to what the other columns' bounds leave room for.</summary>
internal static class BoundTightening
{
    /// <summary>A bound of a continuous or wide column has to move by this share of its range to be kept.</summary>
    private const double LeastProgress = 0.05;

    /// <summary>
    /// No continuous column is narrowed to a smaller range, which the tolerances could not tell from 0.
    /// </summary>
    private const double LeastRange = 1e-3;

    public static void Apply(PresolveWorkspace workspace, int row, bool narrowsContinuous)
    {
        var (program, activity) = (workspace.Program, workspace.Activity(row));
        var room = Math.Min(program.RowUpper[row] - activity.Least, activity.Greatest - program.RowLower[row]);
        foreach (var (column, entry) in workspace.Matrix.Row(row))
        {
            var (oldLower, oldUpper, isInteger) =
                (program.Lower[column], program.Upper[column], program.IsInteger[column]);
            if (Math.Abs(entry) * (oldUpper - oldLower) < room || !(isInteger || narrowsContinuous))
                continue;
            var (lower, upper) = activity.LimitsOfTerm(program, row, column, entry);
            if (isInteger)
            {
                lower -= MipTolerances.Feasibility + MipTolerances.SumError * activity.GreatestSize;
                upper += MipTolerances.Feasibility + MipTolerances.SumError * activity.LeastSize;
            }

            (lower, upper) = entry > 0 ? (lower / entry, upper / entry) : (upper / entry, lower / entry);
            if (isInteger)
                (lower, upper) = (Math.Ceiling(lower), Math.Floor(upper));
            else if (Math.Min(upper, oldUpper) - Math.Max(lower, oldLower) < LeastRange || Math.Abs(entry) < LeastRange)
                continue;
            workspace.Narrow(
                column,
                IsProgress(-lower, -oldLower, -oldUpper, isInteger) ? lower : oldLower,
                IsProgress(upper, oldUpper, oldLower, isInteger) ? upper : oldUpper);
        }
    }

    private static bool IsProgress(double upper, double oldUpper, double lower, bool isInteger)
    {
        var range = double.IsFinite(lower) ? oldUpper - lower : Math.Max(1, Math.Abs(oldUpper));
        return Math.Abs(upper) <= MipTolerances.LargestDerivedBound
            && oldUpper - upper >= (isInteger ? LeastProgress / 50 : LeastProgress) * range;
    }
}
