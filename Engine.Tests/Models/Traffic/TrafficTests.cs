namespace Boxstep.Tests;

public class TrafficTests
{
    [SeededProperty(MaxTest = 150)]
    public void The_prices_prove_the_flows_optimal_after_any_edits(Seed seed)
    {
        var random = seed.NewRandom();
        var roads = RoutingChecks.Roads(random);
        var options = RoutingChecks.AnyOptions(random) is { FixedBox: null } adaptive ? adaptive : null;
        var solver = new TrafficSolver(roads, options);
        for (var round = 0; round < 3; round++)
        {
            Check(roads, solver.Solve());
            if (roads.Links.Count > 0)
                roads.SetCapacity(random.Next(roads.Links.Count), random.Next(2, 9));
            if (roads.Trips.Count > 0)
                roads.SetDemand(random.Next(roads.Trips.Count), random.Next(6));
        }
    }

    [Fact]
    public void Two_roads_in_use_take_the_same_time()
    {
        // 10 + x = 20 + (30 - x) / 2 at x = 50/3.
        var roads = new RoadNetwork(2, [new(0, 1, 10, 1, 10, 1, 1), new(0, 1, 40, 1, 20, 1, 1)], [new(0, 1, 30)]);
        var result = new TrafficSolver(roads, new() { Gap = 1e-10 }).Solve();
        Assert.Equal(50.0 / 3, result.Flows[0], 1e-3);
        Assert.Equal(result.Times[0], result.Times[1], 1e-3);
    }

    private static void Check(RoadNetwork roads, TrafficResult result)
    {
        if (double.IsInfinity(RoutingChecks.ShortestRouting(roads.Graph, roads.Trips, _ => 1)))
        {
            Assert.Equal(SolveStatus.Infeasible, result.Status);
            return;
        }
        Assert.Equal(SolveStatus.Optimal, result.Status);
        RoutingChecks.CheckRoutes(result, roads.Graph, roads.Trips);
        var objective = roads.Links.Zip(result.Flows, Integral).Sum();
        Assert.Equal(objective, result.Objective, 1e-9 * Math.Max(1, objective));

        // The Lagrangian at the returned prices, with each link's convex problem solved by trisection.
        double Length(int a) => roads.Links[a].TimeAt(0) + result.Prices[a];
        var bound = RoutingChecks.ShortestRouting(roads.Graph, roads.Trips, Length);
        foreach (var (a, link) in roads.Links.Index())
        {
            double Net(double x) => Integral(link, x) - Length(a) * x;
            var (low, high) = (0.0, roads.Trips.Sum(trip => trip.Demand));
            for (var step = 0; step < 80; step++)
            {
                var (left, right) = ((2 * low + high) / 3, (low + 2 * high) / 3);
                (low, high) = Net(left) < Net(right) ? (low, right) : (left, high);
            }
            bound += Net(low);
        }
        Assert.Equal(objective, bound, 1.1e-6 * Math.Max(1, objective));
    }

    private static double Integral(RoadLink link, double x) =>
        link.FreeFlowTime * x * (1 + link.Congestion * Math.Pow(x / link.Capacity, link.Power) / (link.Power + 1));
}
