namespace Boxstep.Tests;

public class RoutingExamples
{
    [Fact]
    public void A_capacity_is_priced_and_raised()
    {
        var graph = new Digraph(nodeCount: 3, tails: [0, 0, 1], heads: [2, 1, 2]);
        var problem = new MultiflowProblem(
            graph, costs: [1, 2, 3], capacities: [4, 9, 9], [new Commodity(Origin: 0, Destination: 2, Demand: 10)]);
        var solver = new MultiflowSolver(problem);
        var price = solver.Solve().Prices[0];     // 4: the direct arc is full, and the detour costs 4 more

        problem.SetCapacity(0, 8);
        var cost = solver.Solve().Objective;      // 18

        Assert.Equal(4, price, 1e-6);
        Assert.Equal(18, cost, 1e-6);
    }

    [Fact]
    public void The_budget_goes_to_the_crowded_link()
    {
        RoadLink[] links =
        [
            new(From: 0, To: 1, Capacity: 10, Length: 1, FreeFlowTime: 1),
            new(From: 1, To: 2, Capacity: 100, Length: 0.1, FreeFlowTime: 1),
        ];
        var roads = new RoadNetwork(nodeCount: 3, links, trips: [new Commodity(0, 2, 20)]);
        var result = new NetworkDesignSolver(new NetworkDesignProblem(roads, budgetShare: 0.25)).Solve();
        var widened = result.Expansions[0];       // 0.5: the whole budget goes to the crowded link

        Assert.Equal((0.5, 0), (widened, result.Expansions[1]));
    }
}
