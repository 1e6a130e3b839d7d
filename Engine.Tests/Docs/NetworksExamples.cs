namespace Boxstep.Tests;

public class NetworksExamples
{
    [Fact]
    public void A_flow_is_solved_again()
    {
        var network = new FlowNetwork();
        var well = network.AddNode(supply: 10);
        var pump = network.AddNode();
        var town = network.AddNode(supply: -10);
        var intake = network.AddArc(well, pump, cost: 1, upper: 8);
        network.AddArc(pump, town, cost: 2);
        var lorry = network.AddArc(well, town, cost: 7);

        var solver = new FlowSolver(network);
        var result = solver.Solve();
        var cost = result.Objective;              // 38
        var worth = -result.ReducedCost(intake);  // 4 for each further unit of capacity

        network.SetBounds(intake, 0, 5);
        var again = solver.Solve();               // goes on from the last solution
        var byLorry = again.Flow(lorry);          // 5

        Assert.Equal((38, 4, 5), (cost, worth, byLorry));

        var state = solver.SaveState();
        network.SetBounds(lorry, 0, 0);
        solver.Solve(result);                     // Infeasible, and result.CutExcess is 5 or -5
        network.SetBounds(lorry, 0, double.PositiveInfinity);
        solver.RestoreState(state);
        solver.Solve(result);                     // Optimal, without a pivot

        Assert.Equal((50, 0), (result.Objective, result.Statistics.Pivots));
    }

    [Fact]
    public void A_path_is_found()
    {
        var graph = new Digraph(nodeCount: 4, tails: [0, 0, 1, 2], heads: [1, 2, 3, 3]);
        var paths = new ShortestPaths(graph);
        paths.Search(origin: 0, lengths: [1, 2, 5, 3], targets: [3]);
        var distance = paths.Distances[3];        // 5
        var lastArc = paths.PredecessorArcs[3];   // 3, which leaves node 2

        Assert.Equal((5, 3), (distance, lastArc));
    }

    [Fact]
    public void A_knapsack_is_filled()
    {
        var amounts = new double[3];
        var best = new ContinuousKnapsack().Solve(profits: [6, 10, 12], weights: [1, 2, 4], budget: 5, amounts);
        var profit = best.Objective;              // 22, with the amounts 1, 1 and 0.5
        var price = best.Price;                   // 3 for each further unit of budget

        Assert.Equal((22, 3), (profit, price));
        Assert.Equal([1, 1, 0.5], amounts);
    }

    [Fact]
    public void A_supply_is_a_limit()
    {
        var network = new FlowNetwork();
        var (plant, town) = (network.AddNode(), network.AddNode(supply: -3));
        var output = network.AddInflow(plant, cost: 2, upper: 8);
        network.AddOutflow(town, cost: -9, upper: 6);     // sales beyond the 3 that are due
        network.AddArc(plant, town, cost: 1);
        var made = new FlowSolver(network).Solve().Flow(output);   // 8

        Assert.Equal(8, made);
    }

    [Fact]
    public void A_maximum_flow_is_solved_again()
    {
        var mains = new FlowNetwork();
        var (source, pump, sink) = (mains.AddNode(), mains.AddNode(), mains.AddNode());
        var intake = mains.AddArc(source, pump, cost: 0, upper: 5);
        var outlet = mains.AddArc(pump, sink, cost: 0, upper: 3);

        var solver = new MaxFlowSolver(mains, source, sink);
        var first = solver.Solve();               // Objective is 3, and CutArcs is the outlet
        mains.SetUpper(outlet, 9);
        var again = solver.Solve();               // 5, with the intake as the cut

        Assert.Equal((3, outlet), (first.Objective, Assert.Single(first.CutArcs)));
        Assert.Equal((5, intake), (again.Objective, Assert.Single(again.CutArcs)));
    }

    [Fact]
    public void Shifts_are_assigned()
    {
        var shifts = new AssignmentProblem(workerCount: 2, taskCount: 3);
        shifts.SetCost(worker: 0, task: 1, cost: 2);
        shifts.SetCost(worker: 0, task: 2, cost: 4);
        shifts.SetCost(worker: 1, task: 1, cost: 3);
        var tasks = new AssignmentSolver(shifts).Solve().TaskOfWorker;   // 2 and 1

        Assert.Equal([2, 1], tasks);
    }
}
