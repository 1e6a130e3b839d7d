namespace Boxstep;

/// <summary>
/// Drops a row that its columns' bounds keep satisfied, or that is empty or free. It comes back basic with no dual
/// value, which is how postsolve starts every row, so there is nothing to undo.
/// </summary>
internal static class RedundantRow
{
    public static bool TryApply(ShrinkingProgram program, int row)
    {
        if (!program.RowBounds(row).Contains(program.Activity(row).Range))
            return false;
        program.RemoveRow(row);
        return true;
    }
}
