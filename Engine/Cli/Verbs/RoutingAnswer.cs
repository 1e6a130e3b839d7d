namespace Boxstep.Cli;

/// <summary>What the verbs that route commodities have in common: their report, their tables and their start.</summary>
internal static class RoutingAnswer
{
    public static double[]? ReadStart(Invocation run, string arcTable, int arcCount) =>
        run.ReadStart()?.Numbers(arcTable, "price", arcCount);

    /// <summary>
    /// Describes a result on roads. <paramref name="addColumns"/> adds the model's own to the table of its links.
    /// </summary>
    public static Answer Of(RoutingResult result, RoadNetwork roads, Action<SolutionTable> addColumns) =>
        Of(result, roads.Graph, roads.Trips, "links", node => roads.NodeNumbers[node], addColumns);

    public static Answer Of(
        RoutingResult result, Digraph graph, IReadOnlyList<Commodity> commodities, string arcTable,
        Func<int, long> nodeNumber, Action<SolutionTable>? addColumns = null)
    {
        return Answer.Of(result) with
        {
            Problem = $"{Summary.Count(graph.NodeCount, "node")}, {Summary.Count(graph.ArcCount, arcTable[..^1])}, "
                + Summary.Count(commodities.Count, "origin-destination pair"),
            Tables = Tables,
        };

        IEnumerable<SolutionTable> Tables()
        {
            var arcs = new SolutionTable(arcTable, graph.ArcCount)
                .Add("from", a => nodeNumber(graph.Tails[a]))
                .Add("to", a => nodeNumber(graph.Heads[a]));
            if (result.HasPrices)
                arcs.Add("price", a => result.Prices[a]);
            if (!result.HasSolution)
                return [arcs];

            arcs.Add("flow", a => result.Flows[a]);
            addColumns?.Invoke(arcs);
            var routes = result.Routes;
            return
            [
                arcs,
                new SolutionTable("routes", routes.Count)
                    .Add("commodity", r => routes[r].Commodity + 1)
                    .Add("origin", r => nodeNumber(commodities[routes[r].Commodity].Origin))
                    .Add("destination", r => nodeNumber(commodities[routes[r].Commodity].Destination))
                    .Add("flow", r => routes[r].Flow)
                    .Add(arcTable, r => string.Join(' ', routes[r].Arcs.Select(a => a + 1))),
            ];
        }
    }
}
