namespace Boxstep;

/// <summary>
/// Takes out a column that lies only in one equation, whose slack it is: the column's bounds become the row's, and its
/// cost is spread over the row's other columns.
/// </summary>
internal sealed class SlackColumn(int row, int column, double entry, double price) : Reduction
{
    /// <summary>
    /// Takes only a column without a cost: spreading one spoils the dual method's start more than it saves.
    /// </summary>
    public static bool TryApply(ShrinkingProgram program, int column)
    {
        var line = program.Matrix.Column(column);
        if (line.Length != 1)
            return false;
        var (row, entry) = (line.Indices[0], line.Values[0]);
        if (!program.RowBounds(row).IsPoint || program.Cost(column) != 0)
            return false;
        Apply(program, row, column, entry);
        return true;
    }

    /// <summary>Applies the rule, once the column is gone from its other rows or is about to go from them.</summary>
    public static void Apply(ShrinkingProgram program, int row, int column, double entry)
    {
        var price = program.Cost(column) / entry;
        program.Record(new SlackColumn(row, column, entry, price));
        program.SetRowBounds(row, program.ColumnBounds(column) * -entry + program.RowBounds(row).Lower);
        program.RemoveColumn(column);
        if (price == 0)
            return;
        foreach (var (other, value) in program.Matrix.Row(row))
            program.AddToCost(other, -price * value);
    }

    /// <summary>The column takes the row's place in or out of the basis.</summary>
    public override void Undo(PostsolveBasis basis)
    {
        basis.Columns[column] = PostsolveBasis.Scaled(basis.Rows[row], -entry);
        basis.ReducedCosts[column] = -entry * basis.Duals[row];
        basis.Rows[row] = PostsolveBasis.SideOf(basis.Duals[row] += price);
    }
}
