namespace Boxstep;

/// <summary>Takes out a column whose value is known, and moves its terms to the rows' bounds.</summary>
internal sealed class FixedColumn(int column, double cost, int savedColumn, BasisStatus? side) : Reduction
{
    public static bool TryApply(ShrinkingProgram program, int column)
    {
        if (!program.ColumnBounds(column).IsPoint)
            return false;
        Fix(program, column, BasisStatus.AtLower);
        return true;
    }

    /// <summary>Fixes a column at one of its bounds, or a free one at zero.</summary>
    public static void Fix(ShrinkingProgram program, int column, BasisStatus side)
    {
        var bounds = program.ColumnBounds(column);
        var entries = program.Matrix.Column(column);
        var saved = program.Save(entries);
        program.Record(new FixedColumn(column, program.Cost(column), saved, bounds.IsPoint ? null : side));
        if (bounds.At(side) is var value and not 0)
        {
            foreach (var (row, entry) in entries)
                program.SetRowBounds(row, program.RowBounds(row) + -entry * value);
        }

        program.RemoveColumn(column);
    }

    public override void Undo(PostsolveBasis basis)
    {
        var reducedCost = basis.ReducedCosts[column] = cost - basis.SavedLines[savedColumn].Dot(basis.Duals);
        basis.Columns[column] = side ?? PostsolveBasis.SideOf(reducedCost);
    }
}
