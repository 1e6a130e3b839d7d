namespace Boxstep;

/// <summary>
/// Removes a column by solving an equation for it. Its bounds go to the other column of an equation of two terms, or
/// become the sides of the only row that it is in, or are implied by the rows. An integer is removed only if the
/// equation keeps it whole.
/// </summary>
internal static class ColumnAggregation
{
    /// <summary>The column's coefficient is at least this share of the equation's largest.</summary>
    private const double LeastPivotShare = 1e-3;

    /// <summary>A substitution may add so many entries to the matrix.</summary>
    private const int MostFill = 4;

    public static bool TryDoubleton(PresolveWorkspace workspace, int row)
    {
        var line = workspace.Matrix.Row(row);
        if (line.Length != 2 || !workspace.IsEquation(row) || workspace.IsInfeasible)
            return false;
        var program = workspace.Program;
        var first = program.IsInteger[line.Indices[0]] != program.IsInteger[line.Indices[1]]
            ? Branchless.Count(program.IsInteger[line.Indices[0]])
            : Branchless.Count(
                workspace.Matrix.Column(line.Indices[1]).Length < workspace.Matrix.Column(line.Indices[0]).Length);
        foreach (var k in (ReadOnlySpan<int>)[first, 1 - first])
        {
            var (column, entry) = (line.Indices[k], line.Values[k]);
            if (!CanSolveFor(workspace, row, column, entry))
                continue;
            var (side, one, other) =
                (program.RowLower[row], entry * program.Lower[column], entry * program.Upper[column]);
            workspace.NarrowTerm(
                line.Indices[1 - k], line.Values[1 - k], side - Math.Max(one, other), side - Math.Min(one, other));
            Substitute(workspace, row, column);
            return true;
        }

        return false;
    }

    public static void Sweep(PresolveWorkspace workspace)
    {
        var program = workspace.Program;
        for (var column = 0; column < program.ColumnCount; column++)
        {
            if (workspace.Matrix.Column(column).Length == 1 && !program.IsInteger[column])
                RemoveSingleton(workspace, column);
            else if (!program.IsBinary(column) && ChooseEquation(workspace, column) is >= 0 and var row
                && ImpliedBounds(workspace, column) is (true, true))
                Substitute(workspace, row, column);
        }
    }

    private static void Substitute(PresolveWorkspace workspace, int row, int column)
    {
        var equation = workspace.Without(row, column);
        workspace.RemoveRow(row);
        workspace.Substitute(column, equation);
    }

    /// <summary>
    /// A continuous column in one row is that row's slack. If it has a cost, the row has to be an equation, or has to
    /// become one because nothing else stops the column from moving the way that its cost prefers.
    /// </summary>
    private static void RemoveSingleton(PresolveWorkspace workspace, int column)
    {
        var program = workspace.Program;
        var (row, entry) = (workspace.Matrix.Column(column).Indices[0], workspace.Matrix.Column(column).Values[0]);
        var cost = program.Cost[column];
        if (!CanSolveFor(workspace, row, column, entry))
            return;
        if (cost != 0 && !workspace.IsEquation(row))
        {
            var (isLowerImplied, isUpperImplied) = ImpliedBounds(workspace, column);
            var side = cost * entry > 0 ? program.RowLower[row] : program.RowUpper[row];
            if (!(cost > 0 ? isLowerImplied : isUpperImplied) || double.IsInfinity(side))
                return;
            workspace.SetSides(row, side, side);
        }

        var (rest, one, other) =
            (workspace.Without(row, column), entry * program.Lower[column], entry * program.Upper[column]);
        if (cost != 0)
            workspace.MoveCost(column, rest);
        workspace.RemoveColumn(column, rest);
        workspace.SetSides(row, rest.Lower - Math.Max(one, other), rest.Upper - Math.Min(one, other));
    }

    /// <returns>The shortest equation that can remove the column without much fill; −1 if there is none.</returns>
    private static int ChooseEquation(PresolveWorkspace workspace, int column)
    {
        var (best, shortest, height) = (-1, int.MaxValue, workspace.Matrix.Column(column).Length);
        foreach (var (row, entry) in workspace.Matrix.Column(column))
        {
            var length = workspace.Matrix.Row(row).Length;
            if (workspace.IsEquation(row) && length < shortest
                && (length - 1L) * (height - 1) - length - height + 1 <= MostFill
                && CanSolveFor(workspace, row, column, entry))
            {
                (best, shortest) = (row, length);
            }
        }

        return best;
    }

    private static (bool Lower, bool Upper) ImpliedBounds(PresolveWorkspace workspace, int column)
    {
        var program = workspace.Program;
        var (hasLower, hasUpper) = (double.IsInfinity(program.Lower[column]), double.IsInfinity(program.Upper[column]));
        foreach (var (row, entry) in workspace.Matrix.Column(column))
        {
            var (lower, upper) = workspace.Activity(row).LimitsOfTerm(program, row, column, entry);
            (lower, upper) = entry > 0 ? (lower / entry, upper / entry) : (upper / entry, lower / entry);
            hasLower |= lower >= program.Lower[column] || MipTolerances.AreEqual(lower, program.Lower[column]);
            hasUpper |= upper <= program.Upper[column] || MipTolerances.AreEqual(upper, program.Upper[column]);
        }

        return (hasLower, hasUpper);
    }

    private static bool CanSolveFor(PresolveWorkspace workspace, int row, int column, double entry)
    {
        var program = workspace.Program;
        var line = workspace.Matrix.Row(row);
        if (Math.Abs(entry) < LeastPivotShare * VectorKernels.MaxMagnitude(line.Values)
            || Math.Abs(program.Cost[column]) > workspace.LargestOrdinaryCost)
        {
            return false;
        }

        return !program.IsInteger[column] || ImpliedIntegers.KeepsWhole(program, row, column, entry);
    }
}
