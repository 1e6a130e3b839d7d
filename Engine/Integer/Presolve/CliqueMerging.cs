namespace Boxstep;

/// <summary>
/// Extends a row that says "at most one of these" by further literals that exclude all of its own, and removes the rows
/// that the longer one implies. Many rows x + y ≤ 1 so become a few, with a tighter relaxation.
/// </summary>
internal static class CliqueMerging
{
    public static void Sweep(PresolveWorkspace workspace)
    {
        var program = workspace.Program;
        var cliques = new List<int>?[program.RowCount];
        for (var row = 0; row < program.RowCount; row++)
            cliques[row] = AsClique(program, row);
        if (cliques.Count(clique => clique is not null) < 2)
            return;

        var (table, hits) = (new CliqueTable(new Domain(program)), new int[program.RowCount]);
        var workLimit = 100_000 + 50L * program.Matrix.EntryCount;
        for (var row = 0; row < program.RowCount && table.Work < workLimit; row++)
        {
            if (cliques[row] is not { } own)
                continue;
            List<int> clique = [.. own];
            table.Extend(clique, workLimit);
            if (clique.Count == own.Count || ImpliedRows(program, clique, cliques, hits) is not { Count: > 1 } implied)
                continue;
            foreach (var other in implied)
            {
                cliques[other] = null;
                if (other != row)
                    workspace.RemoveRow(other);
            }

            foreach (var literal in clique)
                workspace.SetEntry(row, literal >> 1, 1 - 2 * (literal & 1));
            workspace.SetSides(row, double.NegativeInfinity, 1 - clique.Sum(literal => literal & 1));
            cliques[row] = clique;
        }
    }

    /// <returns>The literals of an inequality that allows at most one of them; otherwise null.</returns>
    private static List<int>? AsClique(IntegerProgram program, int row)
    {
        if (double.IsFinite(program.RowLower[row]) == double.IsFinite(program.RowUpper[row]))
            return null;
        var sign = SignOf(program, row);
        var (side, literals) = (sign > 0 ? program.RowUpper[row] : -program.RowLower[row], new List<int>());
        foreach (var (column, entry) in program.Matrix.Row(row))
        {
            if (Math.Abs(entry) != 1 || !program.IsBinary(column))
                return null;
            literals.Add(BoundChange.LiteralOf(column, sign * entry));
            side += literals[^1] & 1;
        }

        return side == 1 && literals.Count > 1 ? literals : null;
    }

    private static int SignOf(IntegerProgram program, int row) => double.IsFinite(program.RowUpper[row]) ? 1 : -1;

    private static List<int> ImpliedRows(IntegerProgram program, List<int> clique, List<int>?[] cliques, int[] hits)
    {
        var touched = new List<int>();
        foreach (var literal in clique)
        {
            foreach (var (row, entry) in program.Matrix.Column(literal >> 1))
            {
                var isMember = cliques[row] is not null
                    && BoundChange.LiteralOf(literal >> 1, SignOf(program, row) * entry) == literal;
                if (isMember && hits[row]++ == 0)
                    touched.Add(row);
            }
        }

        var implied = touched.FindAll(row => hits[row] == cliques[row]!.Count);
        touched.ForEach(row => hits[row] = 0);
        return implied;
    }
}
