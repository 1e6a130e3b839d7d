namespace Boxstep;

/// <summary>Turns a row with one entry into bounds on its column.</summary>
internal sealed class SingletonRow(int row, int column, double entry, Interval before, Interval after) : Reduction
{
    public static bool TryApply(ShrinkingProgram program, int row)
    {
        var line = program.Matrix.Row(row);
        if (line.Length != 1)
            return false;
        var (column, entry) = (line.Indices[0], line.Values[0]);
        var before = program.ColumnBounds(column);
        if (!before.TryIntersect(program.RowBounds(row) / entry, out var after))
            return false;
        program.RemoveRow(row);
        if (after != before)
        {
            program.Record(new SingletonRow(row, column, entry, before, after));
            program.SetColumnBounds(column, after);
        }

        return true;
    }

    /// <summary>If the column rests at a bound that the row gave it, the row binds and the column is basic.</summary>
    public override void Undo(PostsolveBasis basis)
    {
        var side = basis.Columns[column];
        if (before.At(side) == after.At(side))
            return;
        (basis.Rows[row], basis.Duals[row]) = (PostsolveBasis.Scaled(side, entry), basis.ReducedCosts[column] / entry);
        (basis.Columns[column], basis.ReducedCosts[column]) = (BasisStatus.Basic, 0);
    }
}
