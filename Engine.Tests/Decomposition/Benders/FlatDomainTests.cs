namespace Boxstep.Tests;

/// <summary>
/// With more equations than recourse, the feasible x form a flat set that rounding always misses. The more decades the
/// coefficients span, the larger the duals, and the more a tolerance on the rows can move the optimum.
/// </summary>
public class FlatDomainTests
{
    [SeededProperty(MaxTest = 60)]
    public void A_domain_without_an_interior_is_found(Seed seed)
    {
        var problem = FlatDomain(seed.NewRandom(), decades: 1);
        AssertOptimum(problem, new SimplexSolver(problem.ToLinearProgram()).Solve().Objective);
    }

    /// <summary>The optima were found in rational arithmetic, with each right-hand side free by 1e-14 of it.</summary>
    [Theory]
    [InlineData(1330, 4, 3.663555734)] // Steep cuts cancel to a slope that is tiny beside them, but not zero.
    [InlineData(3317, 4, 4.655013265)]
    [InlineData(4579, 4, 495.2014117)]
    [InlineData(2057, 4, 343.6610951)] // Tiny slopes spoil the scaling of the local problem.
    [InlineData(3176, 4, 35052.10044)] // Opposite feasibility cuts contradict each other by rounding.
    [InlineData(1994, 6, 228121.4238)] // A Farkas ray leaves a weight on a large variable without a bound.
    [InlineData(2024, 6, 26800.93324)] // A cut with noise in its slope comes again and again.
    [InlineData(1289, 6, 2.040825348)] // A residual of 1e-11 in a scenario meets a dual of 1e6.
    [InlineData(3572, 8, 387938.1163)] // Duals with an error of 1e-9 give a cut far from the optimum.
    [InlineData(8359, 8, 2868.006710)] // A slope that matters stands beside one that is 1e12 times as steep.
    [InlineData(2566, 8, 32619.99232)] // The same, in a feasibility cut.
    [InlineData(23, 8, 2954.525000)] // The local problem has a ray with tiny weights.
    public void The_exact_optimum_is_found(int seed, int decades, double optimum)
    {
        // The tolerance on the rows can only lower a value.
        var result = Solve(FlatDomain(new Random(seed), decades));
        Assert.InRange(result.Objective, optimum * (1 - 1e-4), optimum * (1 + 2e-6));
        Assert.InRange(result.Bound, 0, optimum * (1 + 1e-6));
    }

    [SeededProperty(MaxTest = 20)]
    public void A_huge_limit_that_never_binds_changes_nothing(Seed seed) => AssertOptimum(
        FlatDomain(seed.NewRandom(), decades: 1, limit: 1e20), Solve(FlatDomain(seed.NewRandom(), 1)).Objective);

    [Theory]
    [InlineData(1325)]
    [InlineData(2739)]
    public void Nearly_opposite_feasibility_cuts_hide_nothing(int seed)
    {
        var problem = FlatDomain(new Random(seed), decades: 4);
        AssertOptimum(problem, new SimplexSolver(problem.ToLinearProgram()).Solve().Objective);
    }

    /// <summary>Freeing the right-hand sides of these by 2e-8 of their size lowers the optimum by over 1%.</summary>
    [Theory]
    [InlineData(393, 2.924146698)]
    [InlineData(1197, 2.952238633)]
    [InlineData(3541, 30512.25966)]
    [InlineData(4051, 233.1448658)]
    public void Where_the_tolerance_decides_the_bound_holds_and_the_rows_do_within_it(int seed, double optimum)
    {
        var problem = FlatDomain(new Random(seed), decades: 4);
        var (program, whole) = (problem.Source, problem.ToLinearProgram());

        var result = Solve(problem);

        Assert.InRange(result.Bound, result.Objective * (1 - 1e-6), optimum * (1 + 2e-6));
        var rows = result.SolveScenarios().SelectMany(_ => program.Constraints, (scenario, row) =>
            program.GetRow(row).Select(entry => entry.Coefficient * scenario.Value(entry.Variable)).ToArray());
        foreach (var (terms, side) in rows.Zip(whole.Constraints.Select(whole.GetLower)))
            Assert.Equal(side, terms.Sum(), 1e-7 * (1 + terms.Sum(Math.Abs)));
    }

    private static TwoStageResult Solve(TwoStageProblem problem)
    {
        var result = new TwoStageSolver(problem, new() { OracleCallLimit = 1000 }).Solve();
        Assert.Equal(SolveStatus.Optimal, result.Status);
        return result;
    }

    private static void AssertOptimum(TwoStageProblem problem, double optimum)
    {
        var result = Solve(problem);
        Assert.Equal(optimum, result.Objective, 2e-6 * Math.Max(1, optimum));
        Assert.Equal(optimum, result.Bound, 2e-6 * Math.Max(1, optimum));
    }

    private static TwoStageProblem FlatDomain(Random random, double decades, double? limit = null)
    {
        var (program, first, unit) = (new LinearProgram(), random.Next(4, 14), Math.Pow(10, random.Next(6)));
        Variable[] x = [.. Enumerable.Range(0, first + 10).Select(_ => program.AddVariable(random.NextDouble()))];
        var shared = x[..first].Select(_ => unit * random.Next(2) * random.NextDouble()).ToList();
        var plans = Enumerable.Range(0, 4)
            .Select(_ => shared.Concat(x[first..].Select(_ => unit * random.NextDouble())).ToList()).ToList();
        Scenario[] scenarios = [.. plans.Select(_ => new Scenario(0.25))];
        for (var i = 0; i < 12; i++)
        {
            double[] entries = [.. x.Select(
                _ => random.Next(-1, 2) * random.Next(2) * Math.Pow(10, decades * (random.NextDouble() - 0.5)))];
            var row = program.AddConstraint(0, 0, x, entries);
            foreach (var (scenario, side) in scenarios.Zip(
                plans.Select(plan => plan.Zip(entries, (a, b) => a * b).Sum())))
                scenario.SetBounds(row, side, side);
        }
        if (limit is { } most)
            program.AddConstraint(x[^1] + x[^2] <= most);
        return new TwoStageProblem(program, x[..first], scenarios);
    }
}
