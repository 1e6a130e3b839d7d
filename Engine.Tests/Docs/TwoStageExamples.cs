namespace Boxstep.Tests;

public class TwoStageExamples
{
    [Fact]
    public void From_code_and_sampled()
    {
        var lp = new LinearProgram(Sense.Maximize);
        var baked = lp.AddVariable(cost: -1);
        var sold = lp.AddVariable(cost: 3);
        lp.AddConstraint(sold <= baked);

        Scenario[] days =
        [
            new Scenario(0.3).SetUpper(sold, 40),
            new Scenario(0.5).SetUpper(sold, 80),
            new Scenario(0.2).SetUpper(sold, 120).SetCost(sold, 4),
        ];
        var problem = new TwoStageProblem(lp, firstStage: [baked], days);
        var result = new TwoStageSolver(problem).Solve();
        var loaves = result.Value(baked);                                   // 80, for an expected profit of 140
        var sales = result.SolveScenarios().Select(day => day.Value(sold)); // 40, 80, 80

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(80, loaves, 1e-6);
        Assert.Equal(140, result.Objective, 1e-6);
        Assert.Equal([40, 80, 80], sales.Select(sale => Math.Round(sale, 6)));

        var sample = problem.Sample(count: 1000, seed: 7);
        var estimate = new TwoStageSolver(sample).Solve();

        Assert.Equal(140, estimate.Objective, 6.0);
    }
}
