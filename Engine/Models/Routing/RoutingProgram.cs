namespace Boxstep;

/// <summary>Writes the routes of a model as linear constraints, with one flow for each origin.</summary>
internal static class RoutingProgram
{
    /// <summary>Adds the flows, each with a 1 in its arc's row, and their conservation at the nodes.</summary>
    /// <returns>Each flow's variable, by origin.</returns>
    public static List<(int Origin, int Arc, Variable Flow)> AddFlows(
        LinearProgram program, Digraph graph, IEnumerable<Commodity> commodities, Constraint[] arcRows,
        Func<int, double> cost, IReadOnlyList<long>? nodeNumbers = null)
    {
        long Number(int node) => nodeNumbers?[node] ?? node + 1;

        var flows = new List<(int, int, Variable)>();
        foreach (var origin in commodities.Where(k => k.Demand > 0).GroupBy(k => k.Origin))
        {
            var supply = new double[graph.NodeCount];
            foreach (var (_, destination, demand) in origin.Where(k => k.Destination != origin.Key))
                (supply[origin.Key], supply[destination]) = (supply[origin.Key] + demand, supply[destination] - demand);
            Constraint[] nodes =
                [.. supply.Select((s, i) => program.AddConstraint(s, s, $"node_{Number(origin.Key)}_{Number(i)}"))];

            for (var a = 0; a < graph.ArcCount; a++)
            {
                var (tail, head) = (graph.Tails[a], graph.Heads[a]);
                if (!graph.IsTerminal[tail] || tail == origin.Key)
                {
                    flows.Add((origin.Key, a, program.AddVariable(
                        cost(a), 0, double.PositiveInfinity, [nodes[tail], nodes[head], arcRows[a]], [1, -1, 1],
                        $"flow_{Number(origin.Key)}_{a + 1}")));
                }
            }
        }
        return flows;
    }
}
