namespace Boxstep;

/// <summary>Makes an equation of an inequality that some optimum is known to meet exactly.</summary>
internal sealed class BindingRow(int row, BasisStatus side) : Reduction
{
    /// <summary>
    /// A column that lies only in one row and is in effect free fixes that row's dual value, and so the side that
    /// binds. The row and the column then both go.
    /// </summary>
    public static bool TryFreeSingleton(ShrinkingProgram program, int column)
    {
        var line = program.Matrix.Column(column);
        if (line.Length != 1 || !Substitution.IsImpliedFree(program, column))
            return false;
        var (row, entry) = (line.Indices[0], line.Values[0]);
        var (bounds, dual) = (program.RowBounds(row), program.Cost(column) / entry);
        var side = dual == 0 && !bounds.HasLower ? BasisStatus.AtUpper : PostsolveBasis.SideOf(dual);
        if (!Substitution.IsStable(program.Matrix.Row(row), entry))
            return false;
        if (!bounds.IsPoint && !TryApply(program, row, side))
            return false;
        SlackColumn.Apply(program, row, column, entry);
        program.RemoveRow(row);
        return true;
    }

    /// <summary>False if the row lacks that bound.</summary>
    public static bool TryApply(ShrinkingProgram program, int row, BasisStatus side)
    {
        var bound = program.RowBounds(row).At(side);
        if (double.IsInfinity(bound))
            return false;
        program.Record(new BindingRow(row, side));
        program.SetRowBounds(row, new Interval(bound, bound));
        return true;
    }

    public override void Undo(PostsolveBasis basis)
    {
        if (basis.Rows[row] != BasisStatus.Basic)
            basis.Rows[row] = side;
    }
}
