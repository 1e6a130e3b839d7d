namespace Boxstep.Tests;

public class EditedModelTests
{
    [SeededProperty(MaxTest = 30)]
    public void A_multiflow_follows_new_costs(Seed seed)
    {
        var (random, problem) = (seed.NewRandom(), MultiflowFile.Read(Samples.PathOf("freight.txt")));
        var solver = new MultiflowSolver(problem);
        for (var round = 0; round < 6; round++)
        {
            var (result, whole) = (solver.Solve(), new SimplexSolver(problem.ToLinearProgram()).Solve());
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Assert.Equal(whole.Objective, result.Objective, 2e-6 * Math.Max(1, whole.Objective));
            problem.SetCost(random.Next(problem.Graph.ArcCount), random.Next(20));
        }

        Assert.ThrowsAny<ArgumentException>(() => problem.SetCost(0, -1));
    }

    [Fact]
    public void A_constrained_flow_has_the_duals_of_the_problem_that_was_solved()
    {
        var network = EverySolver.Transport(new Random(1), 6);
        var problem = new ConstrainedFlowProblem(network);
        var resource = problem.AddResource(limit: 12);
        var arcs = FlowProof.Arcs(network).ToList();
        foreach (var arc in arcs.Where(arc => network.GetCost(arc) < 15))
            problem.SetUse(resource, arc, 1);
        var costs = arcs.ConvertAll(network.GetCost);
        var result = new ConstrainedFlowSolver(problem).Solve();
        var whole = new SimplexSolver(problem.ToLinearProgram()).Solve();
        arcs.ForEach(arc => network.SetCost(arc, 0));

        var price = result.Price(resource);
        Assert.True(price > 0 && result.HasPotentials);
        Assert.All(arcs, arc => Assert.Equal(
            costs[arc.Index] + price * problem.GetUse(resource, arc)
                - result.Potential(network.GetTail(arc)) + result.Potential(network.GetHead(arc)),
            result.ReducedCost(arc), 1e-9));
        var dual = arcs.Sum(arc => Math.Min(0, result.ReducedCost(arc)) * network.GetUpper(arc)) - 12 * price
            + Enumerable.Range(0, network.NodeCount).Sum(v => network.GetSupply(new(v)) * result.Potential(new(v)));
        Assert.Equal(whole.Objective, dual, 1e-6 * dual);
    }
}
