namespace Boxstep.Tests;

public class PMedianTests
{
    [SeededProperty(MaxTest = 200)]
    public void The_relaxation_equals_the_whole_program(Seed seed)
    {
        var random = seed.NewRandom();
        var problem = AnyProblem(random, 16);
        var options = random.Next(4) > 0 ? new BoxstepOptions() : new()
        {
            FixedBox = 5,
            SingleCut = random.Next(2) == 0,
            SubgradientStart = new() { Steps = 50 * random.Next(2), Schedule = SubgradientSchedule.Harmonic },
        };
        var result = new PMedianSolver(problem, options).Solve();
        CheckSolution(problem, result);

        var tolerance = 1.1e-6 * Math.Max(1, Math.Abs(result.Objective));
        Assert.Equal(new SimplexSolver(problem.ToLinearProgram()).Solve().Objective, result.Objective, tolerance);
        var savings = Enumerable.Range(0, problem.SiteCount)
            .Select(j => result.Prices.Select((y, i) => Math.Min(0, problem.GetCosts(i)[j] - y)).Sum());
        var lagrangian = result.Prices.Sum() + savings.Order().Take(problem.MedianCount).Sum();
        Assert.Equal(result.Objective, lagrangian, tolerance);
    }

    [SeededProperty(MaxTest = 20)]
    public void The_finish_from_the_sites_side_equals_pricing_alone(Seed seed)
    {
        var random = seed.NewRandom();
        double[] costs = [.. Enumerable.Range(0, 1200).Select(_ => (double)random.Next(100))];
        var problem = new PMedianProblem(40, 30, costs, 4);
        var options = new BoxstepOptions { SubgradientStart = new() { Steps = 10 } };
        var switched = new PMedianSolver(problem, options).Solve();
        var priced = new PMedianSolver(problem, options with { PivotLimit = long.MaxValue / 2 }).Solve();
        CheckSolution(problem, switched);
        Assert.Equal(priced.Objective, switched.Objective, 2e-6 * priced.Objective);
        if (priced.Statistics.Pivots > problem.CustomerCount)
            Assert.NotEqual(priced.Statistics, switched.Statistics);
    }

    [SeededProperty(MaxTest = 200)]
    public void The_search_equals_enumeration(Seed seed)
    {
        var problem = AnyProblem(seed.NewRandom(), 13);
        var result = new PMedianSolver(problem).SolveInteger();
        CheckSolution(problem, result);
        Assert.All(result.Openings, opening => Assert.True(opening is 0 or 1));

        var best = LeastCostByEnumeration(problem);
        Assert.Equal(best, result.Objective, 1.1e-6 * Math.Max(1, Math.Abs(best)));
        Assert.True(result.Bound <= best + 1e-9);
    }

    [Theory]
    [InlineData(1e12, 11)]   // A star's value at huge prices is rounding error, which is no contradiction.
    [InlineData(1e20, 1)]
    [InlineData(1e16, 54)]   // A swap's profit is rounding error, and so is that of the swap back.
    [InlineData(1e16, 75)]
    [InlineData(1e30, 75)]   // Huge prices and savings cancel to a bound that is rounding error.
    [InlineData(1e100, 516)]
    public void A_huge_cost_may_forbid_a_pair(double huge, int seed)
    {
        var random = new Random(seed);
        var (customers, sites) = (random.Next(4, 14), random.Next(4, 10));
        var medians = random.Next(2, sites);
        var costs = Enumerable.Range(0, customers * sites)
            .Select(_ => random.Next(2) == 0 ? huge : random.Next(30) / 10.0);
        var problem = new PMedianProblem(customers, sites, [.. costs], medians);
        var best = LeastCostByEnumeration(problem);

        using var watchdog = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var result = new PMedianSolver(problem).SolveInteger(null, null, watchdog.Token);
        Assert.False(watchdog.IsCancellationRequested);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(best, result.Objective, 1.1e-6 * Math.Max(1, best));
        Assert.True(new PMedianSolver(problem).Solve(null, null, watchdog.Token).Bound <= best * (1 + 1e-9));
    }

    [SeededProperty(MaxTest = 40)]
    public void The_size_of_a_forbidding_cost_changes_nothing(Seed seed)
    {
        var points = Towns(seed.NewRandom(), 40);
        PMedianResult Solve(double huge) => new PMedianSolver(Weighted(points, 10, radius: 45, huge)).Solve();
        var (moderate, extreme) = (Solve(1e8), Solve(1e20));
        Assert.Equal((SolveStatus.Optimal, SolveStatus.Optimal), (moderate.Status, extreme.Status));
        Assert.Equal(moderate.Objective, extreme.Objective, 2e-6 * moderate.Objective);
    }

    [SeededProperty(MaxTest = 10)]
    public void Unequal_weights_leave_the_search_small(Seed seed)
    {
        var problem = Weighted(Towns(seed.NewRandom(), 150), 30, radius: 30, huge: 1e12);
        var result = new PMedianSolver(problem).SolveInteger();
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.InRange(result.Statistics.Nodes, 1, 30);
    }

    [Fact]
    public void A_second_solve_goes_on_from_the_first()
    {
        var solver = new PMedianSolver(Weighted(Towns(new Random(1), 100), 8, radius: 200, huge: 0));
        var (first, second) = (solver.Solve(), solver.Solve());
        Assert.Equal(first.Objective, second.Objective, 2e-6 * first.Objective);
        Assert.InRange(second.Statistics.OracleCalls, 1, first.Statistics.OracleCalls / 2);
    }

    [Fact]
    public void Rounding_error_at_huge_prices_does_not_pass_for_a_bound()
    {
        var problem = AnyProblem(new Random(135), 13);
        var start = Enumerable.Repeat(22281500977.084885, problem.CustomerCount).ToArray();
        Assert.Equal(8, new PMedianSolver(problem).SolveInteger().Objective);
        Assert.Equal(8, new PMedianSolver(problem).SolveInteger(start).Objective);
    }

    [Fact]
    public void Half_open_sites_beat_any_whole_choice_on_the_edges_of_a_tetrahedron()
    {
        // Each of six customers is free at two of four sites, and costs 1 at the others.
        double[] costs = [0, 0, 1, 1, 0, 1, 0, 1, 0, 1, 1, 0, 1, 0, 0, 1, 1, 0, 1, 0, 1, 1, 0, 0];
        var solver = new PMedianSolver(new PMedianProblem(6, 4, costs, 2));
        Assert.All(solver.Solve().Openings, opening => Assert.Equal(0.5, opening, 1e-6));
        Assert.Equal((1, 1), (solver.SolveInteger().Objective, solver.SolveInteger().Bound));
    }

    [Fact]
    public void A_stop_at_once_has_no_solution_and_the_solver_goes_on()
    {
        var solver = new PMedianSolver(new PMedianProblem(2, 2, [0, 3, 4, 0], 1));
        var token = new CancellationToken(canceled: true);
        foreach (var stopped in new[] { solver.Solve(null, null, token), solver.SolveInteger(null, null, token) })
        {
            Assert.Equal((SolveStatus.Canceled, false), (stopped.Status, stopped.HasSolution));
            Assert.Throws<InvalidOperationException>(() => stopped.Objective);
        }
        Assert.Equal(3, solver.Solve().Objective);
    }

    [Fact]
    public void Bad_data_are_refused()
    {
        Assert.ThrowsAny<ArgumentException>(() => new PMedianProblem(1, 2, [1, 2], 3));
        Assert.ThrowsAny<ArgumentException>(() => new PMedianProblem(1, 2, [1], 1));
        Assert.ThrowsAny<ArgumentException>(() => new PMedianProblem(1, 2, [1, double.NaN], 1));
        Assert.ThrowsAny<ArgumentException>(() => new PMedianSolver(new PMedianProblem(1, 2, [1, 2], 1)).Solve([1, 2]));
    }

    private static double LeastCostByEnumeration(PMedianProblem problem) =>
        Enumerable.Range(0, 1 << problem.SiteCount).Where(bits => int.PopCount(bits) == problem.MedianCount)
            .Min(bits => Enumerable.Range(0, problem.CustomerCount)
                .Sum(i => problem.GetCosts(i).ToArray().Where((_, j) => (bits >> j & 1) == 1).Min()));

    /// <summary>
    /// Costs with no geometry, whose relaxations are often fractional: whole, with many ties, or real.
    /// </summary>
    private static PMedianProblem AnyProblem(Random random, int mostSites)
    {
        var (customers, sites, kind) = (random.Next(1, 25), random.Next(1, mostSites), random.Next(4));
        double[] costs = [.. Enumerable.Range(0, customers * sites).Select(_ => kind switch
        {
            0 => random.Next(4),
            1 => random.Next(-20, 100),
            _ => Math.Pow(1e3, kind - 2) * random.NextDouble(),
        })];
        var mostMedians = random.Next(4) == 0 ? sites : (sites + 2) / 3;
        return new PMedianProblem(customers, sites, costs, random.Next(1, 1 + mostMedians));
    }

    private static (double X, double Y, double Weight)[] Towns(Random random, int count) =>
    [
        .. Enumerable.Range(0, count)
            .Select(_ => (100 * random.NextDouble(), 100 * random.NextDouble(), Math.Pow(1e3, random.NextDouble()))),
    ];

    /// <summary>A town may be served only from within the radius.</summary>
    private static PMedianProblem Weighted(
        (double X, double Y, double Weight)[] towns, int p, double radius, double huge)
    {
        var costs = from town in towns
                    from site in towns
                    let distance = double.Hypot(town.X - site.X, town.Y - site.Y)
                    select distance > radius ? huge : town.Weight * distance;
        return new PMedianProblem(towns.Length, towns.Length, [.. costs], p);
    }

    private static void CheckSolution(PMedianProblem problem, PMedianResult result)
    {
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(problem.MedianCount, result.Openings.Sum(), 1e-7);
        Assert.All(result.Openings, opening => Assert.InRange(opening, 0, 1));
        Assert.All(result.Assignments, part => Assert.InRange(part.Share, 0, result.Openings[part.Site] + 2e-7));
        for (var i = 0; i < problem.CustomerCount; i++)
            Assert.Equal(1, result.Assignments.Where(part => part.Customer == i).Sum(part => part.Share), 1e-12);
        var cost = result.Assignments.Sum(part => part.Share * problem.GetCosts(part.Customer)[part.Site]);
        Assert.Equal(cost, result.Objective, 1e-9);
        Assert.Equal(result.Objective, result.Bound, 1.1e-6 * Math.Max(1, Math.Abs(result.Objective)));
    }
}
