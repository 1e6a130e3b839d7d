namespace Boxstep.Tests;

public class BusinessFlowTests
{
    private const int MostLegs = 6;

    [SeededProperty(MaxTest = 1)]
    public void Both_methods_reach_the_exact_optimum_from_cold_and_after_edits(Seed seed) =>
        TraitNumbers.Try(seed, 350, CheckFlows);

    [SeededProperty(MaxTest = 1)]
    public void Shortest_paths_with_negative_lengths_have_the_exact_distances(Seed seed) =>
        TraitNumbers.Try(seed, 140, CheckPaths);

    internal static bool CheckFlows(TraitNumbers numbers)
    {
        var business = new BusinessNetwork(numbers, hasRevenues: numbers.OneIn(2));
        var network = business.Network;
        if (numbers.OneIn(3))
            network.AddArc(network.AddNode(1e7), network.AddNode(-1e7), cost: 0);
        var hasRoundTrip = numbers.OneIn(3);
        if (hasRoundTrip)
            AddFreeRoundTrip(network, numbers);

        var solvers = Array.ConvertAll(
            Enum.GetValues<FlowMethod>(), method => new FlowSolver(network, new() { Method = method }));
        for (var round = 0; round < 2; round++)
        {
            var (status, optimum) = ExactSimplex.Solve(new ConstrainedFlowProblem(network).ToLinearProgram());
            foreach (var result in solvers.Select(solver => solver.Solve()))
            {
                Assert.Equal(status, result.Status);
                if (status != SolveStatus.Optimal)
                    continue;
                var volume = BusinessNetwork.Volume(network, result.Flows.ToArray());
                FlowProof.CheckFeasible(network, result.Flows.ToArray(), 2e-13 * volume);

                // The last arc of a round trip is worth as much as all its others.
                numbers.AssertNear(optimum, result.Objective, 2e-9, hasRoundTrip ? MostLegs * volume : volume);
            }
            foreach (var lane in business.Lanes.Where(_ => numbers.OneIn(3)))
            {
                network.SetCost(lane, numbers.Cost());
                if (numbers.OneIn(2))
                    network.SetBounds(lane, 0, TraitNumbers.Read(business.Plan[lane.Index]));
            }
        }
        return false;
    }

    internal static bool CheckPaths(TraitNumbers numbers)
    {
        // Only arcs that lead forward are negative, and none leads back, so there is no cycle.
        var nodes = numbers.Random.Next(3, 9);
        int[] tails = [.. Enumerable.Range(0, 3 * nodes).Select(_ => numbers.Random.Next(nodes - 1))];
        var heads = Array.ConvertAll(tails, tail => numbers.Random.Next(tail + 1, nodes));
        var lengths = Array.ConvertAll(tails, _ =>
            numbers.Has(Trait.BarredChoices) && numbers.OneIn(4) ? numbers.Barred()
            : numbers.Has(Trait.Penalties) && numbers.OneIn(4) ? numbers.Penalty
            : numbers.OneIn(4) ? -numbers.Cost() : numbers.Cost());
        var exact = new Rational?[nodes];
        exact[0] = default(Rational);
        foreach (var arc in Enumerable.Range(0, tails.Length).OrderBy(arc => tails[arc]))
        {
            if (exact[tails[arc]] + lengths[arc] is { } through && !(through > exact[heads[arc]]))
                exact[heads[arc]] = through;
        }

        var paths = new ShortestPaths(new Digraph(nodes, tails, heads));
        Assert.True(paths.Search(0, lengths));
        Assert.Equal(exact.Count(distance => distance is not null), paths.Reached.Length);
        foreach (var node in paths.Reached)
            numbers.AssertNear(exact[node].Value.ToDouble(), paths.Distances[node], 1e-9, volume: 1);
        return false;
    }

    /// <summary>A cycle whose costs add up to zero as decimals, though seldom as doubles.</summary>
    private static void AddFreeRoundTrip(FlowNetwork network, TraitNumbers numbers)
    {
        var (last, total) = (new Node(0), default(Rational));
        var upper = numbers.Has(Trait.BigM) ? TraitNumbers.Read(numbers.BigM()) : double.PositiveInfinity;
        for (var left = numbers.Random.Next(2, MostLegs + 1); left > 0; left--)
        {
            var (next, cost) = (network.AddNode(), numbers.Cost(mayBeResidue: false));
            network.AddArc(last, next, cost, 0, upper);
            (last, total) = (next, total + cost);
        }
        network.AddArc(last, new(0), -double.Parse($"{total.ToDouble():G14}", null), 0, upper);
    }
}
