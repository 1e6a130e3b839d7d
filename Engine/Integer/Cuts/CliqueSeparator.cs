namespace Boxstep;

/// <summary>
/// Finds cliques of the table's graph whose literals add up to more than 1, by growing one greedily from each
/// fractional literal. A violated clique is then extended by literals that are 0 at the point.
/// </summary>
internal sealed class CliqueSeparator(CliqueTable table, CutBuilder builder) : ISeparator
{
    private const int MostLiterals = 1024;
    private const double LeastViolation = 0.02;

    public MipFeatures Feature => MipFeatures.CliqueCuts;

    public void Separate(SeparationPoint point, CutPool pool)
    {
        if (table.Count == 0)
            return;
        var budget = 50_000 + 20L * point.Program.Matrix.EntryCount;
        int[] literals = [.. point.Fractional.Where(entry => point.Domain.IsBinary(entry.Column))
            .SelectMany(entry => new[] { 2 * entry.Column, 2 * entry.Column + 1 })
            .OrderByDescending(literal => Value(point, literal)).Take(MostLiterals)];
        var neighbors = new List<int>[literals.Length];
        var isAdjacent = new bool[literals.Length * literals.Length];
        for (var k = 0; k < literals.Length; k++)
        {
            table.MarkNeighbors(literals[k]);
            neighbors[k] = [];
            for (var other = 0; other < literals.Length; other++)
            {
                if (isAdjacent[k * literals.Length + other] = table.IsMarked(literals[other]))
                    neighbors[k].Add(other);
            }
        }

        var (isUsed, members, workLimit) = (new bool[literals.Length], new List<int>(), table.Work + budget);
        for (var start = 0; start < literals.Length; start++)
        {
            if (isUsed[start])
                continue;
            members.Clear();
            members.Add(start);
            foreach (var other in neighbors[start])
            {
                if (members.TrueForAll(member => isAdjacent[other * literals.Length + member]))
                    members.Add(other);
            }

            if (members.Sum(member => Value(point, literals[member])) < 1 + LeastViolation)
                continue;
            members.ForEach(member => isUsed[member] = true);
            var clique = members.ConvertAll(member => literals[member]);
            table.Extend(clique, Math.Min(workLimit, table.Work + budget / 10));
            Add(clique, pool);
        }
    }

    private static double Value(SeparationPoint point, int literal) =>
        (literal & 1) == 0 ? point.Values[literal >> 1] : 1 - point.Values[literal >> 1];

    private void Add(List<int> clique, CutPool pool)
    {
        builder.Start(1);
        foreach (var literal in clique)
        {
            builder.AddConstant(literal & 1);
            builder.Add(literal >> 1, 1 - 2 * (literal & 1));
        }

        if (builder.Finish() is { } cut)
            pool.Add(cut);
    }
}
