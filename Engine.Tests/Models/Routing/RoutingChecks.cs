namespace Boxstep.Tests;

/// <summary>Random networks for the routing models, and checks that share no code with them.</summary>
internal static class RoutingChecks
{
    /// <summary>Arcs with loops and parallels, most often on a ring that joins all nodes.</summary>
    public static (int From, int To)[] Arcs(Random random, int nodes) =>
    [
        .. Enumerable.Range(0, random.Next(8) == 0 ? 0 : nodes).Select(i => (i, (i + 1) % nodes)),
        .. Enumerable.Range(0, random.Next(4 * nodes)).Select(_ => (random.Next(nodes), random.Next(nodes))),
    ];

    /// <summary>Now and then so many to an origin that the cuts are trees.</summary>
    public static Commodity[] Commodities(Random random, int nodes)
    {
        var (origins, count) = random.Next(4) == 0 ? (2, 900) : (nodes, random.Next(12));
        return [.. Enumerable.Range(0, count).Select(_ => new Commodity(
            random.Next(origins), random.Next(nodes), random.Next(6) * Math.Min(1, 8.0 / count)))];
    }

    public static RoadNetwork Roads(Random random)
    {
        var nodes = random.Next(2, 9);
        RoadLink[] links = [.. Arcs(random, nodes).Select(arc => new RoadLink(
            arc.From, arc.To, random.Next(2, 9), random.Next(5), random.Next(10),
            new[] { 0, 0.15, 0.15, 1 }[random.Next(4)], new[] { 0, 1, 2.5, 4, 4 }[random.Next(5)]))];
        return new RoadNetwork(nodes, links, Commodities(random, nodes), random.Next(3) == 0 ? 1 : 0);
    }

    public static BoxstepOptions AnyOptions(Random random) => random.Next(4) switch
    {
        0 => new()
        {
            FixedBox = new[] { 2, double.PositiveInfinity }[random.Next(2)],
            SingleCut = true,
            LineSearch = true,
            CutRetention = (CutRetention)random.Next(4),
        },
        1 => new() { SubgradientStart = new() { Schedule = SubgradientSchedule.Proximal } },
        _ => new(),
    };

    /// <summary>The routes are paths that carry each demand, and add up to the flows.</summary>
    public static void CheckRoutes(
        RoutingResult result, Digraph graph, IReadOnlyList<Commodity> commodities, double tolerance = 1e-9)
    {
        var (flows, carried) = (new double[graph.ArcCount], new double[commodities.Count]);
        foreach (var route in result.Routes)
        {
            var node = commodities[route.Commodity].Origin;
            foreach (var (step, arc) in route.Arcs.Index())
            {
                Assert.Equal(node, graph.Tails[arc]);
                Assert.False(step > 0 && graph.IsTerminal[node]);
                node = graph.Heads[arc];
                flows[arc] += route.Flow;
            }
            Assert.Equal(commodities[route.Commodity].Destination, node);
            Assert.True(route.Flow > 0);
            carried[route.Commodity] += route.Flow;
        }
        Assert.All(commodities, (commodity, k) => Assert.Equal(commodity.Demand, carried[k], tolerance));
        Assert.All(flows, (flow, a) => Assert.Equal(flow, result.Flows[a], tolerance));
    }

    /// <summary>What it costs to send every commodity along a shortest path, by Bellman and Ford.</summary>
    public static double ShortestRouting(Digraph graph, IEnumerable<Commodity> commodities, Func<int, double> length) =>
        commodities.Where(commodity => commodity.Demand > 0).GroupBy(commodity => commodity.Origin).Sum(origin =>
        {
            var distance = Enumerable.Repeat(double.PositiveInfinity, graph.NodeCount).ToArray();
            distance[origin.Key] = 0;
            for (var step = 0; step < graph.NodeCount * graph.ArcCount; step++)
            {
                var arc = step % graph.ArcCount;
                var (tail, head) = (graph.Tails[arc], graph.Heads[arc]);
                if (tail == origin.Key || !graph.IsTerminal[tail])
                    distance[head] = Math.Min(distance[head], distance[tail] + length(arc));
            }
            return origin.Sum(commodity => commodity.Demand * distance[commodity.Destination]);
        });

    /// <returns>Whether the program has an optimum.</returns>
    public static bool CheckAgainst(LinearProgram program, RoutingResult result)
    {
        var whole = new SimplexSolver(program).Solve();
        Assert.Equal(whole.Status, result.Status);
        if (whole.Status != SolveStatus.Optimal)
            return false;
        Assert.Equal(whole.Objective, result.Objective, 1.1e-6 * Math.Max(1, whole.Objective));
        Assert.Equal(whole.Objective, result.Bound, 1.1e-6 * Math.Max(1, whole.Objective));
        return true;
    }
}
