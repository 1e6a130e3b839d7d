namespace Boxstep;

/// <summary>
/// OR-Library's p-median format: <c>n m p</c>, then <c>i j length</c> for each of m undirected edges. A repeated
/// edge takes its last length.
/// </summary>
public static class OrLibraryFile
{
    /// <summary>Reads a graph, and gives the lengths of its shortest paths as the distances.</summary>
    /// <exception cref="InputFormatException">The text is not in that format.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static DistanceTable Read(TextSource source)
    {
        using var text = new TextScanner(source);
        return Read(text);
    }

    /// <summary>Whether the current line could be the first of such a file.</summary>
    internal static bool Recognizes(TextScanner text)
    {
        text.RestartLine();
        var numbers = 0;
        for (; text.TryWord(out var word); numbers++)
        {
            if (!NumberText.TryParse(word, out _))
                return false;
        }
        return numbers == 3;
    }

    internal static DistanceTable Read(TextScanner text)
    {
        if (!text.NextLine())
            throw text.Error("the file is empty");
        var nodes = text.Integer("the number of nodes", 1, DistanceTable.MaxPoints);
        var edges = text.Count("the number of edges");
        var medians = text.Integer("the number of medians", 1, nodes);
        text.ExpectEndOfLine();

        var arcs = ReadArcs(text, nodes, edges).OrderBy(arc => arc.Key.Tail).ToArray();
        var graph = new Digraph(nodes, [.. arcs.Select(arc => arc.Key.Tail)], [.. arcs.Select(arc => arc.Key.Head)]);
        var lengths = Array.ConvertAll(arcs, arc => arc.Value);
        CheckConnected(text, graph, lengths);
        var names = DistanceTable.Numbered(nodes);
        return new DistanceTable(names, names, ShortestPaths.AllPairs(graph, lengths)) { MedianCount = medians };
    }

    private static Dictionary<(int Tail, int Head), double> ReadArcs(TextScanner text, int nodes, int edges)
    {
        var lengths = new Dictionary<(int, int), double>();
        for (var edge = 0; edge < edges; edge++)
        {
            if (!text.NextLine())
                throw text.Error($"the file is cut short: it has {edge} of the {edges} edges of its first line");
            var (i, j) = (text.Index("the edge's first node", nodes), text.Index("the edge's second node", nodes));
            var length = text.Number("the edge's length");
            if (length is < 0 or > DistanceTable.MaxNumber)
                throw text.Error("the edge's length must lie between 0 and 1e40");
            text.ExpectEndOfLine();
            lengths[(i, j)] = lengths[(j, i)] = length;
        }
        return text.NextLine()
            ? throw text.Error($"there are more than the {edges} edges that the first line states")
            : lengths;
    }

    private static void CheckConnected(TextScanner text, Digraph graph, double[] lengths)
    {
        var paths = new ShortestPaths(graph);
        paths.SearchNonNegative(0, lengths, []);
        if (paths.Distances.IndexOf(double.PositiveInfinity) is >= 0 and var node)
            throw text.Error($"the graph is not connected: no path leads from node 1 to node {node + 1}", 0);
    }
}
