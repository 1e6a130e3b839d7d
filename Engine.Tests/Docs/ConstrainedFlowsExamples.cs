namespace Boxstep.Tests;

public class ConstrainedFlowsExamples
{
    [Fact]
    public void Fuel_and_a_lease_decide_the_plan()
    {
        var network = new FlowNetwork();
        var depot = network.AddNode(supply: 10);
        var shop = network.AddNode(supply: -10);
        var road = network.AddArc(depot, shop, cost: 2, upper: 10);
        var rail = network.AddArc(depot, shop, cost: 5, upper: 10);
        var barge = network.AddArc(depot, shop, cost: 4, upper: 10);

        var problem = new ConstrainedFlowProblem(network);
        var fuel = problem.AddResource(limit: 18);
        problem.SetUse(fuel, road, amount: 3);

        var solver = new ConstrainedFlowSolver(problem);
        var plan = solver.Solve();                // 6 by road and 4 by barge: 28
        var worth = plan.Price(fuel);             // 2/3 for each further unit of fuel

        problem.SetCharge(barge, 9);
        var leased = solver.Solve();              // 6 by road and 4 by rail: 32

        Assert.Equal(28, plan.Objective, 1e-4);
        Assert.Equal(2.0 / 3, worth, 1e-4);
        Assert.Equal(32, leased.Objective, 1e-4);
        Assert.Equal(4, leased.Flow(rail), 1e-4);

        problem.SetLimit(fuel, 21);
        var next = new ConstrainedFlowSolver(problem, new() { InitialBox = 0.5 }) { Direction = plan.Direction };
        var tomorrow = next.Solve(start: plan.Point);

        Assert.Equal(29, tomorrow.Objective, 1e-4);
    }
}
