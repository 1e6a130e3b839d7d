namespace Boxstep;

/// <summary>Carries the root's basis and the branching history of a search over to an edited program.</summary>
internal static class WarmStart
{
    /// <returns>Null if the search did not get far enough to know anything.</returns>
    public static SearchHints? HintsFrom(MipSearch search, ProgramSnapshot before, ProgramSnapshot after)
    {
        if (search.FirstBasis is not var (firstStage, basis) || search.History is not var (lastStage, history))
            return null;
        var columns = Follow(
            firstStage.Columns, before.Variables.Length, Array.ConvertAll(after.Variables, before.Find));
        var rows = Follow(firstStage.Rows, before.Constraints.Length, Array.ConvertAll(after.Constraints, before.Find));
        return new SearchHints(
            Array.ConvertAll(columns, j => j < 0 ? BasisStatus.AtLower : basis.Statuses[j]),
            Array.ConvertAll(rows, i => i < 0 ? BasisStatus.Basic : basis.Statuses[firstStage.Columns.Length + i]),
            history,
            Follow(lastStage.OriginalColumns, before.Variables.Length, Array.ConvertAll(after.Variables, before.Find)));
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
