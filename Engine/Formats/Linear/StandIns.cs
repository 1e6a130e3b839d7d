namespace Boxstep;

/// <summary>
/// A column and a row that the writers add for the sake of other solvers, and that the readers take out again. No name
/// of the user's is written like theirs.
/// </summary>
internal static class StandIns
{
    /// <summary>
    /// A column that is fixed at 1, and costs the objective's constant. Solvers disagree on the sign of a constant that
    /// is written as such, or refuse it.
    /// </summary>
    public const string Constant = "~const";

    /// <summary>A row without terms that always holds. GLPK refuses an LP file that has no row.</summary>
    public const string EmptyRow = "~empty";

    /// <summary>A program without variables also gets the column, since some solvers need one.</summary>
    public static bool NeedsConstant(LinearProgram program) =>
        program.ObjectiveConstant != 0 || program.Variables.Count == 0;

    /// <summary>Turns the column back into a constant, if it still is what was written.</summary>
    public static void RemoveConstant(LinearProgram program)
    {
        if (program.ObjectiveConstant == 0 && program.TryGetVariable(Constant, out var column)
            && program.GetColumn(column).Length == 0 && (program.GetLower(column), program.GetUpper(column)) == (1, 1))
        {
            program.ObjectiveConstant = program.GetCost(column);
            program.Remove(column);
        }
    }

    /// <summary>Takes out the row, if it still is what was written.</summary>
    public static void RemoveEmptyRow(LinearProgram program)
    {
        if (program.TryGetConstraint(EmptyRow, out var row) && program.GetRow(row).Length == 0
            && program.GetLower(row) <= 0 && program.GetUpper(row) >= 0)
        {
            program.Remove(row);
        }
    }
}
