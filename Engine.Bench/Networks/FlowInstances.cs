namespace Boxstep.Bench;

/// <summary>Seeded networks for the benchmarks and for the paper's experiments.</summary>
internal static class FlowInstances
{
    private const int DearestCost = 10_000, LargestCapacity = 1000;

    /// <summary>
    /// Random arcs, with about √n sources and as many sinks. The first n arcs are a dear ring without capacity limits,
    /// so the network stays feasible whatever is done to the others.
    /// </summary>
    public static FlowNetwork Network(int nodes, int arcs, int seed = 1)
    {
        var (network, random) = (new FlowNetwork(nodes, arcs), new Random(seed));
        Node[] ring = [.. Enumerable.Range(0, nodes).Select(index => new Node(index))];
        random.Shuffle(ring);
        for (var i = 0; i < nodes; i++)
            network.AddArc(ring[i], ring[(i + 1) % nodes], DearestCost);
        while (network.ArcCount < arcs)
        {
            var (tail, head) = (new Node(random.Next(nodes)), new Node(random.Next(nodes)));
            if (tail != head)
                network.AddArc(tail, head, random.Next(DearestCost) + 1, upper: random.Next(LargestCapacity) + 1);
        }

        random.Shuffle(ring);
        for (var pair = 0; pair < (int)Math.Sqrt(nodes); pair++)
        {
            var amount = random.Next(2 * LargestCapacity) + 1;
            network.SetSupply(ring[2 * pair], amount);
            network.SetSupply(ring[2 * pair + 1], -amount);
        }
        return network;
    }

    /// <summary>The arcs off the ring that carry flow at the optimum, with their flows, in random order.</summary>
    public static (Arc Arc, double Flow)[] BusyArcs(FlowNetwork network, Random random)
    {
        var optimum = new FlowSolver(network).Solve();
        (Arc, double)[] busy = [.. Enumerable.Range(network.NodeCount, network.ArcCount - network.NodeCount)
            .Select(index => (Arc: new Arc(index), Flow: optimum.Flows[index])).Where(entry => entry.Flow > 0)];
        random.Shuffle(busy);
        return busy;
    }

    /// <summary>
    /// A network with resources on arcs that its optimum uses, each limited to three fifths of that use.
    /// </summary>
    /// <param name="nodes">The number of nodes.</param>
    /// <param name="arcs">The number of arcs.</param>
    /// <param name="resources">The number of resources.</param>
    /// <param name="arcsEach">The number of arcs that use each.</param>
    /// <param name="shared">Whether these are the same arcs for all resources.</param>
    /// <param name="charges">The number of other busy arcs that become yes-or-no decisions.</param>
    /// <param name="seed">Picks the instance.</param>
    public static ConstrainedFlowProblem Constrained(int nodes, int arcs, int resources, int arcsEach, bool shared,
        int charges = 0, int seed = 1)
    {
        var (problem, random) = (new ConstrainedFlowProblem(Network(nodes, arcs, seed)), new Random(~seed));
        var busy = BusyArcs(problem.Network, random);
        for (var i = 0; i < resources; i++)
        {
            var (resource, total) = (problem.AddResource(0), 0.0);
            foreach (var (arc, flow) in busy.Skip(shared ? 0 : i * arcsEach).Take(arcsEach))
            {
                problem.SetUse(resource, arc, random.Next(1, 10));
                total += problem.GetUse(resource, arc) * flow;
            }
            problem.SetLimit(resource, Math.Floor(0.6 * total));
        }
        foreach (var (arc, _) in busy.TakeLast(charges))
            problem.SetCharge(arc, problem.Network.GetUpper(arc) * random.Next(DearestCost / 20, 2 * DearestCost / 5));
        return problem;
    }

    /// <summary>Like the 25 problems of Tables 2 and 4: 650 arcs, four of which share two resources.</summary>
    public static ConstrainedFlowProblem LikeTable2(int seed) => Constrained(100, 650, 2, 4, shared: true, seed: seed);

    /// <summary>Like the problem of Table 3: 142 nodes, 1551 arcs, and five resources on up to 20 arcs each.</summary>
    public static ConstrainedFlowProblem LikeTable3(int seed) =>
        Constrained(142, 1551, 5, 20, shared: false, seed: seed);
}
