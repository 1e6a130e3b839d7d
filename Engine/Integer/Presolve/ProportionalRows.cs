namespace Boxstep;

/// <summary>Merges rows that are multiples of one another into one, with the tighter of their sides.</summary>
internal static class ProportionalRows
{
    public static void Sweep(PresolveWorkspace workspace)
    {
        var (firstWithHash, dense) = (new Dictionary<long, int>(), new double[workspace.Program.ColumnCount]);
        for (var row = 0; row < workspace.Program.RowCount; row++)
        {
            var line = workspace.Matrix.Row(row);
            if (line.Length < 2 || firstWithHash.TryAdd(Hash(line), row))
                continue;
            var kept = firstWithHash[Hash(line)];
            if (Ratio(workspace.Matrix.Row(kept), line, dense) is var ratio and not 0)
                Merge(workspace, kept, row, ratio);
        }
    }

    private static long Hash(SparseLine line)
    {
        var first = 0;
        for (var k = 1; k < line.Length; k++)
            first = line.Indices[k] < line.Indices[first] ? k : first;
        var (hash, scale) = (0L, 1 / line.Values[first]);
        foreach (var (column, entry) in line)
            hash += TermHash.Of(column, entry * scale);
        return hash;
    }

    /// <returns>What the second row is to be multiplied by to give the first; 0 if there is no such number.</returns>
    private static double Ratio(SparseLine first, SparseLine second, double[] dense)
    {
        first.AddTo(dense, 1);
        var ratio = first.Length == second.Length ? dense[second.Indices[0]] / second.Values[0] : 0;
        foreach (var (column, entry) in second)
            ratio = MipTolerances.AreEqual(dense[column], ratio * entry) ? ratio : 0;
        foreach (var column in first.Indices)
            dense[column] = 0;
        return ratio;
    }

    private static void Merge(PresolveWorkspace workspace, int kept, int row, double ratio)
    {
        var program = workspace.Program;
        var (one, other) = (ratio * program.RowLower[row], ratio * program.RowUpper[row]);
        var lower = Math.Max(program.RowLower[kept], Math.Min(one, other));
        var upper = Math.Min(program.RowUpper[kept], Math.Max(one, other));
        if (MipTolerances.AreEqual(lower, upper))
            lower = upper;

        // Sides that cross are left to the simplex method, which weighs by how much.
        if (lower > upper)
            return;
        workspace.SetSides(kept, lower, upper);
        workspace.RemoveRow(row);
    }
}
