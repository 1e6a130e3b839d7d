namespace Boxstep.Tests;

public class ShortestPathsTests
{
    [SeededProperty(MaxTest = 500)]
    public void Searches_in_one_workspace_agree_with_plain_relaxation(Seed seed)
    {
        var random = seed.NewRandom();
        var (graph, terminals) = RandomGraph(random);
        var paths = new ShortestPaths(graph);
        for (var round = 0; round < 6; round++)
        {
            var lengths = RandomLengths(random, graph, least: random.Next(3) == 0 ? -2 : 0);
            var origin = random.Next(graph.NodeCount);
            int[] targets = [.. Enumerable.Range(0, random.Next(3)).Select(_ => random.Next(graph.NodeCount))];
            var expected = Relax(graph, terminals, lengths, origin);

            Assert.Equal(expected is not null, paths.Search(origin, lengths, targets));

            if (expected is null)
                AssertNegativeCycle(paths, lengths);
            else
                AssertTree(paths, lengths, origin, expected, targets);
        }
    }

    [SeededProperty(MaxTest = 30)]
    public void All_pairs_are_the_searches_from_each_origin(Seed seed)
    {
        var random = seed.NewRandom();
        var (graph, terminals) = RandomGraph(random);
        var lengths = RandomLengths(random, graph, least: -random.Next(2));
        var rows = Enumerable.Range(0, graph.NodeCount).Select(i => Relax(graph, terminals, lengths, i)).ToArray();
        if (rows.Contains(null))
            Assert.Throws<ArgumentException>(() => ShortestPaths.AllPairs(graph, lengths));
        else
            Assert.Equal(rows.SelectMany(row => row), ShortestPaths.AllPairs(graph, lengths));
    }

    [Fact]
    public void A_search_stops_at_its_last_target()
    {
        var paths = new ShortestPaths(new Digraph(4, [0, 1, 2], [1, 2, 3]));
        paths.Search(0, [1, 1, 1], [1]);
        Assert.Equal([0, 1], paths.Reached.ToArray());
    }

    [Fact]
    public void A_cycle_that_is_negative_only_by_rounding_is_not_reported() =>
        Assert.True(new ShortestPaths(new Digraph(3, [0, 1, 2], [1, 2, 0])).Search(0, [0.3, -0.1, -0.2]));

    [Fact]
    public void Bad_input_is_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new Digraph(2, [0], [2]));
        var paths = new ShortestPaths(new Digraph(2, [0], [1]));
        Assert.Throws<ArgumentException>(() => paths.Search(0, [double.NaN]));
        Assert.Throws<ArgumentException>(() => paths.Search(0, [1, 2]));
        Assert.Throws<ArgumentOutOfRangeException>(() => paths.Search(0, [1], [5]));
    }

    private static void AssertTree(ShortestPaths paths, double[] lengths, int origin, double[] expected, int[] targets)
    {
        var seen = new HashSet<int> { origin };
        Assert.Equal((origin, 0.0, -1), (paths.Reached[0], paths.Distances[origin], paths.PredecessorArcs[origin]));
        foreach (var node in paths.Reached[1..])
        {
            var arc = paths.PredecessorArcs[node];
            Assert.Equal(node, paths.Graph.Heads[arc]);
            Assert.Contains(paths.Graph.Tails[arc], seen);
            Assert.Equal(expected[node], expected[paths.Graph.Tails[arc]] + lengths[arc]);
            Assert.True(seen.Add(node));
        }
        for (var node = 0; node < expected.Length; node++)
        {
            var wanted = seen.Contains(node) || targets.Length == 0 || targets.Contains(node);
            Assert.Equal(wanted ? expected[node] : double.PositiveInfinity, paths.Distances[node]);
        }
    }

    private static void AssertNegativeCycle(ShortestPaths paths, double[] lengths)
    {
        var cycle = paths.NegativeCycle.ToArray();
        Assert.True(cycle.Sum(arc => lengths[arc]) < 0);
        for (var i = 0; i < cycle.Length; i++)
            Assert.Equal(paths.Graph.Heads[cycle[i]], paths.Graph.Tails[cycle[(i + 1) % cycle.Length]]);
        Assert.Throws<InvalidOperationException>(() => paths.Distances.Length);
    }

    /// <summary>Null if the distances never settle.</summary>
    private static double[] Relax(Digraph graph, int[] terminals, double[] lengths, int origin)
    {
        var distances = Enumerable.Repeat(double.PositiveInfinity, graph.NodeCount).ToArray();
        distances[origin] = 0;
        for (var pass = 0; pass <= graph.NodeCount; pass++)
        {
            var changed = false;
            for (var arc = 0; arc < graph.ArcCount; arc++)
            {
                var (tail, head) = (graph.Tails[arc], graph.Heads[arc]);
                var barred = (tail != origin && terminals.Contains(tail))
                    || (head == origin && terminals.Contains(head));
                if (!barred && distances[tail] + lengths[arc] < distances[head])
                    (distances[head], changed) = (distances[tail] + lengths[arc], true);
            }
            if (!changed)
                return distances;
        }
        return null;
    }

    private static (Digraph, int[]) RandomGraph(Random random)
    {
        var nodes = random.Next(1, random.Next(2) == 0 ? 8 : 90);
        int[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Next(nodes))];
        var (arcs, terminals) = (random.Next(5 * nodes), Draw(random.Next(3)));
        return (new Digraph(nodes, Draw(arcs), Draw(arcs), terminals), terminals);
    }

    private static double[] RandomLengths(Random random, Digraph graph, int least) =>
        [.. Enumerable.Range(0, graph.ArcCount)
            .Select(_ => random.Next(30) == 0 ? double.PositiveInfinity : random.Next(least, 20))];
}
