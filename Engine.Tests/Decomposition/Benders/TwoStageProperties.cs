namespace Boxstep.Tests;

public class TwoStageProperties
{
    [SeededProperty(MaxTest = 1000)]
    public void Benders_equals_the_extensive_form(Seed seed) => Check(new RandomTwoStage(seed.NewRandom()), new());

    [Fact]
    public void A_ray_counts_the_first_stage_in_full_when_the_probabilities_add_up_to_less_than_one() =>
        Check(new RandomTwoStage(new Random(628437405)), new());

    [SeededProperty(MaxTest = 25)]
    public void Benders_equals_the_extensive_form_with_many_scenarios(Seed seed) =>
        Check(new RandomTwoStage(seed.NewRandom(), size: 6, mostAlternatives: 14), new());

    [SeededProperty(MaxTest = 200)]
    public void Every_kind_of_box_gives_the_same_answer(Seed seed)
    {
        var random = seed.NewRandom();
        Check(new RandomTwoStage(random), random.Next(3) switch
        {
            0 => new() { FixedBox = 3 },
            1 => new() { FixedBox = double.PositiveInfinity },
            _ => new() { SingleCut = true },
        });
    }

    [SeededProperty(MaxTest = 200)]
    public void Any_start_gives_the_same_answer(Seed seed)
    {
        var random = seed.NewRandom();
        var instance = new RandomTwoStage(random);
        Check(instance, new(), [.. instance.Problem().FirstStage.Select(_ => 200 * random.NextDouble() - 100)]);
    }

    [SeededProperty(MaxTest = 150)]
    public void A_deadline_at_any_moment_leaves_a_true_bound_and_a_solver_that_goes_on(Seed seed)
    {
        var random = seed.NewRandom();
        var instance = new RandomTwoStage(random, mostAlternatives: random.Next(10) == 0 ? 10 : 4);
        var (solver, whole) = (new TwoStageSolver(instance.Problem()), Solve(instance.Whole()));
        var sign = solver.Problem.Source.Sense == Sense.Minimize ? 1 : -1;

        for (var look = 1; ; look += random.Next(1, 2 + look / 2))
        {
            var result = solver.Solve(null, null, TickingClock.PassesAtLook(look));
            if (result.Status != SolveStatus.TimeLimit)
            {
                Check(instance, solver.Problem, result);
                return;
            }
            if (result.HasSolution)
                AssertClose(SolveAt(instance, result).Objective, result.Objective);
            if (whole.Status == SolveStatus.Optimal)
                Assert.True(sign * (result.Bound - whole.Objective) <= 2e-6 * (1 + Math.Abs(whole.Objective)));
            if (whole.Status == SolveStatus.Unbounded)
                Assert.Equal(sign * double.NegativeInfinity, result.Bound);
        }
    }

    [SeededProperty(MaxTest = 200)]
    public void Exported_form_equals_the_extensive_form(Seed seed)
    {
        var instance = new RandomTwoStage(seed.NewRandom());
        var (expected, actual) = (Solve(instance.Whole()), Solve(instance.Problem().ToLinearProgram()));
        Assert.Equal(expected.Status, actual.Status);
        if (expected.Status == SolveStatus.Optimal)
            AssertClose(expected.Objective, actual.Objective);
    }

    [Fact]
    public void The_generator_makes_every_outcome_often()
    {
        var outcomes = Enumerable.Range(0, 300)
            .Select(seed => new TwoStageSolver(new RandomTwoStage(new Random(seed)).Problem()).Solve())
            .CountBy(result => (result.Status, result.HasSolution && double.IsFinite(result.Objective))).ToList();
        Assert.Equal(4, outcomes.Count);
        Assert.All(outcomes, outcome => Assert.True(outcome.Value >= 10, $"{outcome}"));
    }

    private static void Check(RandomTwoStage instance, BoxstepOptions options, double[] start = null)
    {
        var problem = instance.Problem();
        Check(instance, problem, new TwoStageSolver(problem, options).Solve(start));
    }

    private static void Check(RandomTwoStage instance, TwoStageProblem problem, TwoStageResult result)
    {
        var expected = Solve(instance.Whole());
        Assert.Equal(expected.Status, result.Status);
        if (result.Status == SolveStatus.Infeasible)
            return;

        var atDecision = SolveAt(instance, result);
        if (double.IsInfinity(result.Objective))
        {
            Assert.Equal(SolveStatus.Unbounded, atDecision.Status);
            return;
        }
        AssertClose(atDecision.Objective, result.Objective);
        if (result.Status == SolveStatus.Optimal)
        {
            AssertClose(expected.Objective, result.Objective);
            AssertClose(expected.Objective, result.Bound);
            return;
        }

        double[] further = [.. problem.FirstStage.Select(x => result.Value(x) + 100 * result.UnboundedRay(x))];
        var gain = result.Objective - new SimplexSolver(instance.Whole(further), new() { PrimalTolerance = 1e-5 })
            .Solve().Objective;
        Assert.True((problem.Source.Sense == Sense.Minimize ? gain : -gain) > 1e-5);
    }

    private static SimplexResult SolveAt(RandomTwoStage instance, TwoStageResult result) =>
        new SimplexSolver(instance.Whole(result.FirstStage), new() { PrimalTolerance = 1e-6 }).Solve();

    private static SimplexResult Solve(LinearProgram program) => new SimplexSolver(program).Solve();

    private static void AssertClose(double expected, double actual) =>
        Assert.Equal(expected, actual, 2e-6 * Math.Max(1, Math.Abs(expected)));
}
