namespace Boxstep;

/// <summary>
/// Fixes all the columns of a row that can be satisfied only with each of them at one particular bound.
/// </summary>
/// <param name="row">The row.</param>
/// <param name="savedRow">Its entries.</param>
/// <param name="side">The row's bound that is only just reached.</param>
internal sealed class ForcingRow(int row, int savedRow, BasisStatus side) : Reduction
{
    public static bool TryApply(ShrinkingProgram program, int row)
    {
        var (bounds, range) = (program.RowBounds(row), program.Activity(row).Range);
        var side = Meet(range.Upper, bounds.Lower) ? BasisStatus.AtLower
            : Meet(range.Lower, bounds.Upper) ? BasisStatus.AtUpper
            : BasisStatus.Basic;
        if (side == BasisStatus.Basic)
            return false;
        var saved = program.Save(program.Matrix.Row(row));
        program.Record(new ForcingRow(row, saved, side));
        program.RemoveRow(row);
        for (var k = 0; k < program.Saved(saved).Length; k++)
        {
            var line = program.Saved(saved);
            FixedColumn.Fix(program, line.Indices[k], PostsolveBasis.Scaled(side, -line.Values[k]));
        }

        return true;
    }

    /// <summary>The row takes the least dual value that gives every reduced cost its right sign.</summary>
    public override void Undo(PostsolveBasis basis)
    {
        var entries = basis.SavedLines[savedRow];
        var (sign, dual, binding) = (side == BasisStatus.AtLower ? 1 : -1, 0.0, -1);
        foreach (var (column, entry) in entries)
        {
            if (sign * (basis.ReducedCosts[column] / entry - dual) > 0)
                (dual, binding) = (basis.ReducedCosts[column] / entry, column);
            basis.Columns[column] = PostsolveBasis.Scaled(side, -entry);
        }

        if (binding < 0)
            return;
        entries.AddTo(basis.ReducedCosts, -dual);
        (basis.Rows[row], basis.Duals[row]) = (side, dual);
        (basis.Columns[binding], basis.ReducedCosts[binding]) = (BasisStatus.Basic, 0);
    }

    private static bool Meet(double a, double b) => Interval.IsAtMost(a, b) && Interval.IsAtMost(b, a);
}
