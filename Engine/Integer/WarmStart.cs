namespace Boxstep;

/// <summary>Carries the root's basis and the branching history of a search over to an edited program.</summary>
internal static class WarmStart
{
    /// <returns>Null if the search did not get far enough to know anything.</returns>
    public static SearchHints? HintsFrom(MipSearch search, ProgramSnapshot before, ProgramSnapshot after)
    {
        if (search.FirstBasis is not var (firstStage, basis) || search.History is not var (lastStage, history))
            return null;
        var (oldColumns, oldProgram) = (after.ByColumn(before.Find, -1), before.Program);
        var columns = Follow(firstStage.Columns, oldProgram.ColumnCount, oldColumns);
        var added = Enumerable.Repeat(-1, after.Program.RowCount - after.Constraints.Length);
        var rows = Follow(firstStage.Rows, oldProgram.RowCount, [.. after.Constraints.Select(before.Find), .. added]);
        return new SearchHints(
            Array.ConvertAll(columns, j => j < 0 ? BasisStatus.AtLower : basis.Statuses[j]),
            Array.ConvertAll(rows, i => i < 0 ? BasisStatus.Basic : basis.Statuses[firstStage.Columns.Length + i]),
            history,
            Follow(lastStage.OriginalColumns, oldProgram.ColumnCount, oldColumns));
    }

    /// <summary>For each of some old numbers, or −1, its place among those that presolve kept, or −1.</summary>
    private static int[] Follow(int[] kept, int count, int[] oldNumbers)
    {
        var places = new int[count];
        Array.Fill(places, -1);
        for (var k = 0; k < kept.Length; k++)
            places[kept[k]] = k;
        return Array.ConvertAll(oldNumbers, old => old < 0 ? -1 : places[old]);
    }
}
