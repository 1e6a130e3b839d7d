namespace Boxstep.Tests;

/// <summary>Feasible problems whose entries span many decades, and whose first stage can grow without end.</summary>
public class BadlyScaledRayTests
{
    private const int ManyPasses = 1000;

    [Theory]
    [InlineData(4729, 8)] // The recession problem gains by missing a row within its tolerance.
    [InlineData(9716, 8)] // It gains at a first stage of 1e-13.
    [InlineData(3564, 10)]
    [InlineData(7075, 8)] // A support whose terms cancel is reported again and again.
    [InlineData(9094, 10)]
    public void A_problem_with_feasible_duals_ends_without_a_ray(int seed, int decades) =>
        Assert.Equal(SolveStatus.Optimal, Solve(Problem(new Random(seed), decades, isBounded: true)));

    [SeededProperty(MaxTest = 1)]
    public void With_entries_across_eight_decades_under_one_in_a_hundred_stall(Seed seed)
    {
        var random = seed.NewRandom();
        var statuses = Enumerable.Range(0, 1000).Select(_ => Solve(Problem(random, 8, isBounded: true))).ToList();
        Assert.Empty(statuses.Except([SolveStatus.Optimal, SolveStatus.Stalled]));
        Assert.InRange(statuses.Count(status => status == SolveStatus.Stalled), 0, 9);
    }

    [Fact]
    public void A_first_stage_that_runs_away_does_not_take_a_scenario_for_unbounded()
    {
        var random = new Random(1011976211);
        var problem = Enumerable.Range(0, 696).Select(_ => Problem(random, 8, isBounded: true)).ToList()[^1];
        Assert.Equal(-4238.308717355865, new TwoStageSolver(problem).Solve().Objective, 5e-3);
    }

    /// <summary>These have a ray in rational arithmetic.</summary>
    [Theory]
    [InlineData(1536)]
    [InlineData(12047)]
    public void A_true_ray_passes_its_check(int seed) =>
        Assert.Equal(SolveStatus.Unbounded, Solve(Problem(new Random(seed), 10, isBounded: false)));

    [Theory]
    [InlineData(1536)]
    [InlineData(12047)]
    public void No_loosened_tolerance_hides_the_ray_of_the_extensive_form(int seed) => Assert.NotEqual(
        SolveStatus.Optimal,
        new SimplexSolver(Problem(new Random(seed), 10, isBounded: false).ToLinearProgram()).Solve().Status);

    private static SolveStatus Solve(TwoStageProblem problem) =>
        new TwoStageSolver(problem, new() { OracleCallLimit = ManyPasses }).Solve().Status;

    private static TwoStageProblem Problem(Random random, double decades, bool isBounded)
    {
        var (program, first, unit) = (new LinearProgram(), random.Next(2, 6), Math.Pow(10, random.Next(4)));
        Variable[] x = [.. Enumerable.Range(0, first + 5).Select(_ => program.AddVariable(0))];
        var shared = x[..first].Select(_ => unit * random.Next(2) * random.NextDouble()).ToList();
        var plans = Enumerable.Range(0, 3)
            .Select(_ => shared.Concat(x[first..].Select(_ => unit * random.NextDouble())).ToList()).ToList();
        Scenario[] scenarios = [.. plans.Select(_ => new Scenario(1.0 / 3))];
        var costs = new PricedCosts(random);
        for (var rows = random.Next(2, 7); rows > 0; rows--)
        {
            double[] entries =
                [.. x.Select(_ => random.Next(-1, 2) * Math.Pow(10, decades * (random.NextDouble() - 0.5)))];
            var room = random.Next(2) == 0 ? 0 : double.PositiveInfinity;
            costs.Add(x, entries, room == 0 ? null : 1);
            var row = program.AddConstraint(0, room, x, entries);
            foreach (var (scenario, plan) in scenarios.Zip(plans))
            {
                var side = plan.Zip(entries, (a, b) => a * b).Sum();
                scenario.SetBounds(row, side, side + room);
            }
        }

        if (isBounded)
            costs.Apply(program);
        for (var j = 0; j < x.Length && !isBounded; j++)
            program.SetCost(x[j], random.NextDouble() - (j < first ? 0.7 : 0));
        return new TwoStageProblem(program, x[..first], scenarios);
    }
}
