namespace Boxstep;

/// <summary>
/// Fixes a column whose reduced cost has the same sign for all possible dual values (Andersen and Andersen, 1995).
/// <see cref="FixedColumn"/> undoes it.
/// </summary>
internal static class DominatedColumn
{
    /// <summary>How far from zero a reduced cost has to stay for its sign to count as known.</summary>
    private const double Margin = 1e-7;

    /// <summary>Fixes a column that can move one way without harm to the objective or to any row.</summary>
    public static bool TryUnlocked(ShrinkingProgram program, int column)
    {
        var (mayFall, mayRise) = (program.Cost(column) >= 0, program.Cost(column) <= 0);
        foreach (var (row, entry) in program.Matrix.Column(column))
        {
            var limits = program.RowBounds(row) * entry;
            (mayFall, mayRise) = (mayFall & !limits.HasLower, mayRise & !limits.HasUpper);
            if (!(mayFall | mayRise))
                return false;
        }

        var bounds = program.ColumnBounds(column);
        if (mayFall && bounds.HasLower)
            FixedColumn.Fix(program, column, BasisStatus.AtLower);
        else if (mayRise && bounds.HasUpper)
            FixedColumn.Fix(program, column, BasisStatus.AtUpper);
        else if (mayFall && mayRise)
            FixedColumn.Fix(program, column, BasisStatus.Free);
        return !program.HasColumn(column);
    }

    /// <summary>Bounds the dual values by the columns with one entry, and applies those bounds everywhere.</summary>
    public static void Sweep(ShrinkingProgram program)
    {
        var duals = DualBounds(program);
        for (var column = 0; column < program.Matrix.ColumnCount; column++)
        {
            if (!program.VisitColumn(column))
                continue;
            var price = RowActivity.Of(program.Matrix.Column(column), duals).Range;
            var (cost, bounds) = (program.Cost(column), program.ColumnBounds(column));
            if (cost - price.Upper > Margin && bounds.HasLower)
                FixedColumn.Fix(program, column, BasisStatus.AtLower);
            else if (cost - price.Lower < -Margin && bounds.HasUpper)
                FixedColumn.Fix(program, column, BasisStatus.AtUpper);
        }

        for (var row = 0; row < duals.Length; row++)
        {
            if (program.HasRow(row) && !program.RowBounds(row).IsPoint && !duals[row].Contains(new(0, 0)))
                BindingRow.TryApply(program, row, PostsolveBasis.SideOf(duals[row].Upper));
        }
    }

    private static Interval[] DualBounds(ShrinkingProgram program)
    {
        var duals = new Interval[program.Matrix.RowCount];
        for (var row = 0; row < duals.Length; row++)
            duals[row] = Prices(program.RowBounds(row));
        for (var column = 0; column < program.Matrix.ColumnCount; column++)
        {
            var line = program.Matrix.Column(column);
            if (line.Length != 1)
                continue;
            var implied = (Prices(program.ColumnBounds(column)) * -1 + program.Cost(column)) / line.Values[0];
            if (duals[line.Indices[0]].TryIntersect(implied, out var common))
                duals[line.Indices[0]] = common;
        }

        return duals;
    }

    /// <summary>The dual values, or reduced costs, that something with these bounds can have.</summary>
    private static Interval Prices(Interval bounds) =>
        new(bounds.HasUpper ? double.NegativeInfinity : 0, bounds.HasLower ? double.PositiveInfinity : 0);
}
