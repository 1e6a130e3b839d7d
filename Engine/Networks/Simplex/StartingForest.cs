namespace Boxstep;

/// <summary>First trees for the network simplex. Each writes the arc from every node towards the root.</summary>
internal static class StartingForest
{
    /// <summary>
    /// The cheapest way from each node to a demand. From a tree of artificial arcs, most pivots would go into building
    /// these paths one node at a time.
    /// </summary>
    /// <returns>The cost of that way for the average unit of supply.</returns>
    public static double TowardsDemands(FlowNetwork network, Incidence incidence, int[] treeArcs)
    {
        var heap = new NodeHeap(network.NodeCount);
        var distances = new double[network.NodeCount];
        var (costs, lowers, uppers) = (network.Costs, network.Lowers, network.Uppers);
        Array.Fill(treeArcs, BasisTree.Artificial);
        for (var node = 0; node < distances.Length; node++)
        {
            if (network.Supplies[node] < 0)
                heap.Add(node, 0);
            else
                distances[node] = double.PositiveInfinity;
        }
        while (heap.Count > 0)
        {
            var node = heap.RemoveLeast();
            foreach (var (arc, tail) in incidence.Entering(node))
            {
                var through = distances[node] + costs[arc];
                if (through >= distances[tail] || costs[arc] < 0 || lowers[arc] == uppers[arc])
                    continue;
                if (double.IsInfinity(distances[tail]))
                    heap.Add(tail, through);
                else
                    heap.Decrease(tail, through);
                (distances[tail], treeArcs[tail]) = (through, arc);
            }
        }
        var (cost, amount) = (0.0, 0.0);
        for (var node = 0; node < distances.Length; node++)
        {
            if (network.Supplies[node] > 0 && double.IsFinite(distances[node]))
                (cost, amount) = (cost + network.Supplies[node] * distances[node], amount + network.Supplies[node]);
        }
        return amount > 0 ? cost / amount : 0;
    }

    /// <summary>
    /// The forest that best explains given flows and potentials: Prim's, which takes arcs strictly between their bounds
    /// first, and then those of least reduced cost.
    /// </summary>
    public static void Explaining(FlowNetwork network, Incidence incidence, ArcFlows flows, double[] potentials,
        int[] treeArcs)
    {
        var heap = new NodeHeap(network.NodeCount);
        var keys = new double[network.NodeCount];
        Array.Fill(keys, double.PositiveInfinity);
        Array.Fill(treeArcs, BasisTree.Artificial);
        for (var start = 0; start < keys.Length; start++)
        {
            if (double.IsPositiveInfinity(keys[start]))
                heap.Add(start, 0);
            while (heap.Count > 0)
            {
                var node = heap.RemoveLeast();
                keys[node] = -1;
                foreach (var (arc, other) in incidence.All(node))
                {
                    var key = Key(arc);
                    if (key >= keys[other])
                        continue;
                    if (double.IsPositiveInfinity(keys[other]))
                        heap.Add(other, key);
                    else
                        heap.Decrease(other, key);
                    (keys[other], treeArcs[other]) = (key, arc);
                }
            }
        }

        double Key(int arc) => network.Lowers[arc] < flows[arc] && flows[arc] < network.Uppers[arc] ? 0
            : 1e-200 + Math.Abs(network.Costs[arc] + Potential(network.Heads[arc]) - Potential(network.Tails[arc]));

        double Potential(int node) => node < potentials.Length ? potentials[node] : 0;
    }
}
