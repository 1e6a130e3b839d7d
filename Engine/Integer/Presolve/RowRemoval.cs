namespace Boxstep;

/// <summary>
/// Compares a row with the range of its activity. It may be impossible, redundant on one side or both, met only with
/// all its columns at their bounds, or a mere bound on its one column.
/// </summary>
internal static class RowRemoval
{
    /// <returns>Whether the row needs no further look.</returns>
    public static bool TryApply(PresolveWorkspace workspace, int row)
    {
        var (program, activity) = (workspace.Program, workspace.Activity(row));
        var (lower, upper) = (program.RowLower[row], program.RowUpper[row]);
        var (leastError, greatestError) = (
            MipTolerances.RelativeEquality / 100 * activity.LeastSize,
            MipTolerances.RelativeEquality / 100 * activity.GreatestSize);
        if (activity.Least - upper > MipTolerances.Feasibility + MipTolerances.SumError * activity.LeastSize
            || lower - activity.Greatest > MipTolerances.Feasibility + MipTolerances.SumError * activity.GreatestSize)
        {
            return workspace.IsInfeasible = true;
        }

        var line = workspace.Matrix.Row(row);
        var (needsLower, needsUpper) = (activity.Least < lower - leastError, activity.Greatest > upper + greatestError);
        if (line.Length == 1)
            workspace.NarrowTerm(line.Indices[0], line.Values[0], lower, upper);
        else if (needsUpper && activity.Least >= upper - leastError && StandOut(program, line, leastError))
            Force(workspace, line, sign: 1);
        else if (needsLower && activity.Greatest <= lower + greatestError && StandOut(program, line, greatestError))
            Force(workspace, line, sign: -1);
        else if (needsLower || needsUpper)
            return DropUnneededSide(workspace, row, needsLower, needsUpper);
        workspace.RemoveRow(row);
        return true;
    }

    /// <summary>Whether each coefficient is so large that an error in the sum leaves its column no room.</summary>
    private static bool StandOut(IntegerProgram program, SparseLine line, double error)
    {
        foreach (var (column, entry) in line)
        {
            if (error > Math.Abs(entry) * (program.IsInteger[column] ? 0.5 : MipTolerances.DataError))
                return false;
        }

        return true;
    }

    private static void Force(PresolveWorkspace workspace, SparseLine line, int sign)
    {
        foreach (var (column, entry) in line)
        {
            var value = sign * entry > 0 ? workspace.Program.Lower[column] : workspace.Program.Upper[column];
            workspace.Narrow(column, value, value);
        }
    }

    private static bool DropUnneededSide(PresolveWorkspace workspace, int row, bool needsLower, bool needsUpper)
    {
        var (lower, upper) = (workspace.Program.RowLower[row], workspace.Program.RowUpper[row]);
        if (!needsLower && double.IsFinite(lower))
            workspace.SetSides(row, double.NegativeInfinity, upper);
        else if (!needsUpper && double.IsFinite(upper))
            workspace.SetSides(row, lower, double.PositiveInfinity);
        return false;
    }
}
