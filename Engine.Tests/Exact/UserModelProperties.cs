namespace Boxstep.Tests;

/// <summary>The solvers of linear programs against rational arithmetic, on the numbers that users write.</summary>
public class UserModelProperties
{
    private const int Cases = 1400;
    private const double Gap = 2e-6;

    [SeededProperty(MaxTest = 1)]
    public void The_simplex_method_is_right_from_cold_and_after_edits(Seed seed) =>
        Try(seed, hasStages: false, CheckSimplex);

    [SeededProperty(MaxTest = 1)]
    public void The_simplex_method_is_right_on_extensive_forms(Seed seed) => Try(seed, hasStages: true, CheckSimplex);

    [SeededProperty(MaxTest = 1)]
    public void Dantzig_Wolfe_is_right_and_seldom_needs_the_whole_program(Seed seed) =>
        Try(seed, hasStages: false, CheckDantzigWolfe);

    [SeededProperty(MaxTest = 1)]
    public void Benders_is_right_and_seldom_needs_the_extensive_form(Seed seed) =>
        Try(seed, hasStages: true, CheckBenders);

    internal static bool CheckSimplex(UserModel model, Random random)
    {
        var program = model.Whole();
        var solver = new SimplexSolver(program);
        var cold = Check(solver.Solve());

        // The edits lead to another basis, and are taken back.
        var before = program.Variables.Select(x => (x, Cost: program.GetCost(x), Upper: program.GetUpper(x))).ToList();
        foreach (var (x, cost, upper) in before.Where(_ => random.Next(3) == 0))
        {
            program.SetCost(x, cost * 3 * random.NextDouble());
            program.SetBounds(x, 0, random.Next(3) == 0 ? Math.Min(upper, 10 * random.NextDouble()) : upper);
        }

        solver.Solve();
        foreach (var (x, cost, upper) in before)
        {
            program.SetCost(x, cost);
            program.SetBounds(x, 0, upper);
        }

        var warm = Check(solver.Solve());
        if (warm == SolveStatus.Optimal)
            Assert.Equal(0, solver.Solve().Statistics.Pivots);
        return cold == SolveStatus.Stalled || warm == SolveStatus.Stalled;

        SolveStatus Check(SimplexResult result)
        {
            model.AssertSolvedBy(result.Status, () => result.Objective, Gap);
            if (result.Status == SolveStatus.Optimal)
                AssertObjectiveOfValues(program, result.Value, result.Objective);
            return result.Status;
        }
    }

    internal static bool CheckDantzigWolfe(UserModel model, Random random)
    {
        var (program, coupling) = model.Blocks();
        var result = new DantzigWolfeSolver(program, coupling).Solve();
        model.AssertSolvedBy(result.Status, () => result.Objective, Gap);
        model.AssertSolvedBy(result.Status, () => result.Bound, Gap);
        if (result.Status == SolveStatus.Optimal)
            AssertObjectiveOfValues(program, result.Value, result.Objective);
        return result.Statistics.SolvedWhole;
    }

    internal static bool CheckBenders(UserModel model, Random random)
    {
        var problem = model.Stages();
        var result = new TwoStageSolver(problem).Solve();
        model.AssertSolvedBy(result.Status, () => result.Objective, Gap);
        model.AssertSolvedBy(result.Status, () => result.Bound, Gap);
        foreach (var x in problem.FirstStage.Where(_ => result.Status == SolveStatus.Optimal))
            Assert.InRange(result.Value(x), problem.Source.GetLower(x), problem.Source.GetUpper(x));
        return result.Statistics.SolvedWhole;
    }

    private static void Try(Seed seed, bool hasStages, Func<UserModel, Random, bool> check) =>
        TraitCases.Try(seed, Cases, (random, trait) => check(new UserModel(random, trait, hasStages), random));

    private static void AssertObjectiveOfValues(LinearProgram program, Func<Variable, double> value, double objective)
    {
        Assert.All(program.Variables, x => Assert.InRange(value(x), program.GetLower(x), program.GetUpper(x)));
        double[] terms = [.. program.Variables.Select(x => program.GetCost(x) * value(x))];
        Assert.InRange(Math.Abs(terms.Sum() - objective), 0, 1e-14 * terms.Sum(Math.Abs));
    }
}
