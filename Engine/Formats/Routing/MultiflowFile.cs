namespace Boxstep;

/// <summary>
/// Multicommodity flow in Larsson and Yuan's format: <c>nodes arcs commodities</c>, then <c>from to cost capacity</c>
/// for each arc, then <c>origin destination demand</c> for each commodity. Nodes count from 1.
/// </summary>
public static class MultiflowFile
{
    /// <summary>Reads a problem.</summary>
    /// <exception cref="InputFormatException">The input is not such a file.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static MultiflowProblem Read(TextSource source)
    {
        using var text = new TextScanner(source) { CommentMarker = "#", CrossesLines = true };
        var nodes = text.Count("the number of nodes");
        var headerLine = text.LineNumber;
        var arcs = text.Count("the number of arcs");
        var count = text.Count("the number of commodities");
        text.CrossesLines = false;
        text.ExpectEndOfLine();

        var (tails, heads) = (new List<int>(), new List<int>());
        var (costs, capacities) = (new List<double>(), new List<double>());
        for (var a = 0; a < arcs; a++)
        {
            Expect(text, a, arcs, "arcs");
            tails.Add(text.Index("an arc's first node", nodes));
            heads.Add(text.Index("an arc's second node", nodes));
            costs.Add(Amount(text, "an arc's cost"));
            capacities.Add(Capacity(text));
            text.ExpectEndOfLine();
        }

        var commodities = new List<Commodity>();
        for (var k = 0; k < count; k++)
        {
            Expect(text, k, count, "commodities");
            var (origin, destination) = (text.Index("an origin", nodes), text.Index("a destination", nodes));
            commodities.Add(new(origin, destination, Amount(text, "a demand")));
            text.ExpectEndOfLine();
        }
        if (text.NextLine())
            throw text.Error($"the file goes on after the {count} commodities that its header gives");
        text.CheckClaim(nodes, "nodes", headerLine);
        var graph = new Digraph(nodes, [.. tails], [.. heads]);
        return new MultiflowProblem(graph, [.. costs], [.. capacities], [.. commodities]);
    }

    private static void Expect(TextScanner text, int seen, int count, string items)
    {
        if (!text.NextLine())
            throw text.Error($"the file ends after {seen} of its {count} {items}");
    }

    private static double Capacity(TextScanner text) => text.NumberOrInfinity("an arc's capacity") switch
    {
        > Commodity.LargestAmount => double.PositiveInfinity,
        >= 0 and var capacity => capacity,
        _ => throw text.Error("an arc's capacity must not be negative"),
    };

    private static double Amount(TextScanner text, string what) =>
        text.Number(what) is >= 0 and <= Commodity.LargestAmount and var amount
            ? amount
            : throw text.Error($"{what} must be from 0 to 1e100");
}
