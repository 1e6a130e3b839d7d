namespace Boxstep.Tests;

public class MultiflowTests
{
    [SeededProperty(MaxTest = 200)]
    public void Decomposition_equals_the_whole_program_after_any_edits(Seed seed)
    {
        var random = seed.NewRandom();
        var nodes = random.Next(2, 9);
        var arcs = RoutingChecks.Arcs(random, nodes);
        var problem = new MultiflowProblem(
            new Digraph(nodes, [.. arcs.Select(arc => arc.From)], [.. arcs.Select(arc => arc.To)]),
            [.. arcs.Select(_ => random.Next(10))], [.. arcs.Select(_ => Capacity())],
            RoutingChecks.Commodities(random, nodes));
        var solver = new MultiflowSolver(problem, RoutingChecks.AnyOptions(random));
        for (var round = 0; round < 3; round++)
        {
            Check(problem, solver.Solve());
            if (arcs.Length > 0)
                problem.SetCapacity(random.Next(arcs.Length), Capacity());
            if (problem.Commodities.Count > 0)
                problem.SetDemand(random.Next(problem.Commodities.Count), random.Next(5));
        }

        double Capacity() => random.Next(8) == 0 ? double.PositiveInfinity : random.Next(14);
    }

    [Fact]
    public void A_full_arc_is_priced_at_the_detour_and_an_unchanged_solve_takes_no_pivot()
    {
        var problem = new MultiflowProblem(new Digraph(3, [0, 0, 1], [2, 1, 2]), [1, 2, 3], [4, 9, 9], [new(0, 2, 10)]);
        var solver = new MultiflowSolver(problem);
        var result = solver.Solve();
        Assert.Equal(34, result.Objective, 1e-9);
        Assert.Equal([4, 0, 0], result.Prices.Select(price => Math.Round(price, 6)));

        var again = solver.Solve();
        Assert.Equal((1, 0), (again.Statistics.OracleCalls, again.Statistics.Pivots));
        Assert.Throws<ArgumentOutOfRangeException>(() => problem.SetDemand(0, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => problem.SetCapacity(3, 1));
        Assert.Throws<ArgumentException>(() => solver.Solve([1]));

        problem.SetDemand(0, 13.001);
        Assert.Equal(SolveStatus.Infeasible, solver.Solve().Status);
        Assert.Equal([4, 6], result.Routes.Select(route => Math.Round(route.Flow, 6)).Order());
    }

    [Fact]
    public void A_price_may_be_as_large_as_the_detour_is_dear()
    {
        var problem = new MultiflowProblem(new Digraph(2, [0, 0], [1, 1]), [1, 1e13], [4, 9], [new(0, 1, 10)]);
        Assert.Equal(6e13, new MultiflowSolver(problem).Solve().Objective, 1e-6 * 6e13);
    }

    [Fact]
    public void A_wild_start_gives_the_same_answer()
    {
        var problem = new MultiflowProblem(new Digraph(3, [0, 0, 1], [2, 1, 2]), [1, 2, 3], [4, 9, 9], [new(0, 2, 10)]);
        Assert.Equal(34, new MultiflowSolver(problem).Solve([-5, 1e14, 0]).Objective, 1e-4);
    }

    private static void Check(MultiflowProblem problem, RoutingResult result)
    {
        var (graph, commodities) = (problem.Graph, problem.Commodities);
        double PriceOf(int arc) => result.HasPrices ? result.Prices[arc] : 0;
        var capacityWorth = problem.Capacities.Select((limit, a) => PriceOf(a) > 0 ? PriceOf(a) * limit : 0).Sum();
        if (!RoutingChecks.CheckAgainst(problem.ToLinearProgram(), result))
        {
            Assert.True(RoutingChecks.ShortestRouting(graph, commodities, PriceOf) > capacityWorth);
            return;
        }
        RoutingChecks.CheckRoutes(result, graph, commodities);
        Assert.All(result.Flows, (flow, a) => Assert.True(flow <= problem.Capacities[a] + 1e-6));
        Assert.Equal(result.Objective, result.Flows.Zip(problem.Costs, (x, c) => x * c).Sum(), 1e-9);
        var routed = RoutingChecks.ShortestRouting(graph, commodities, a => problem.Costs[a] + result.Prices[a]);
        Assert.Equal(result.Bound, routed - capacityWorth, 1e-6);
    }
}
