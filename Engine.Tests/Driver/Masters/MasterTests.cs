namespace Boxstep.Tests;

public class MasterTests
{
    [Fact]
    public void One_dense_component_is_solved_without_a_box_and_in_fewer_calls()
    {
        var function = new DenseFit(new Random(1), dimension: 60);
        var (usual, boxed) = (Solve(function, new()), Solve(function, new() { Master = BoxstepMaster.Box }));
        Assert.Equal(function.Optimum(), usual.Value, 1e-6 * -usual.Value);
        Assert.Equal(0, usual.Statistics.Boxes);
        Assert.InRange(usual.Statistics.OracleCalls, 1, boxed.Statistics.OracleCalls);
    }

    [SeededProperty(MaxTest = 6)]
    public void A_smooth_maximum_is_proved(Seed seed)
    {
        var random = seed.NewRandom();
        var function = new DenseFit(random, random.Next(10, 70)) { IsSmooth = true };
        var result = Solve(function, new() { OracleCallLimit = 3000 });
        Assert.All(SlopeOf(result.WeightedCuts, function.Dimension), slope => Assert.Equal(0, slope, 1e-7));
    }

    [SeededProperty(MaxTest = 12)]
    public void A_looser_gap_never_takes_more_calls(Seed seed)
    {
        var random = seed.NewRandom();
        var function = new DenseFit(random, random.Next(3, 60), components: new[] { 1, 3, 20 }[random.Next(3)]);
        var master = function.Dimension < 30 ? (BoxstepMaster)random.Next(3) : BoxstepMaster.Automatic;
        var calls = new[] { 1e-1, 1e-2, 1e-3, 1e-4, 1e-6 }
            .Select(gap => Solve(function, new() { Gap = gap, Master = master }).Statistics.OracleCalls).ToArray();
        Assert.Equal(calls.Order(), calls);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    public void A_row_that_never_binds_changes_nothing(int components)
    {
        var function = new DenseFit(new Random(2), dimension: 50, components);
        var driver = new BoxstepDriver(function);
        driver.Problem.AddRow(double.NegativeInfinity, 1e9, [0, 1], [1, 1]);
        Assert.Equal(Solve(function, new()).Statistics, driver.Maximize().Statistics);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    public void Coordinates_in_different_units_need_no_scales(int components)
    {
        double[] units = [.. Enumerable.Range(0, 50).Select(i => Math.Pow(10, i % 7 - 3))];
        var plain = Solve(new DenseFit(new Random(3), 50, components), new());
        var mixed = Solve(new DenseFit(new Random(3), 50, components, units), new());
        Assert.Equal(plain.Value, mixed.Value, 2e-6 * -plain.Value);
        Assert.InRange(mixed.Statistics.OracleCalls, 1, 2 * plain.Statistics.OracleCalls);
    }

    [Fact]
    public void Kept_cuts_prove_the_last_optimum_again_at_once()
    {
        var driver = new BoxstepDriver(new DenseFit(new Random(4), dimension: 40));
        var first = driver.Maximize();
        driver.KeepCuts();
        var again = driver.Maximize(first.Point);
        Assert.Equal(SolveStatus.Optimal, again.Status);
        Assert.InRange(again.Statistics.OracleCalls, 1, 3);
    }

    [Theory]
    [InlineData(BoxstepMaster.Automatic, 1)]
    [InlineData(BoxstepMaster.Automatic, 30)]
    [InlineData(BoxstepMaster.Box, 3)]
    public void A_stop_leaves_weights_whose_residuals_fall_as_the_solve_goes_on(BoxstepMaster master, int components)
    {
        var function = new DenseFit(new Random(5), dimension: 50, components);
        var whole = Solve(function, new() { Master = master });
        var estimates = new[] { 4, whole.Statistics.OracleCalls * 3 / 4 }
            .Select(calls => new BoxstepDriver(function, new() { Master = master, OracleCallLimit = calls }))
            .Select(driver => driver.Maximize().Estimate).ToArray();
        foreach (var estimate in estimates.Append(whole.Estimate))
        {
            var slope = SlopeOf(estimate.WeightedCuts, 50);
            Assert.Equal(components, estimate.WeightedCuts.Sum(part => part.Weight), 1e-9);
            Assert.All(slope.Zip(estimate.Residuals), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
            Assert.Equal(slope.Max(Math.Abs), estimate.Violation, 1e-9);
            Assert.Equal(estimate.WeightedCuts.Sum(part => part.Weight * part.Cut.Constant), estimate.Objective, 1e-7);
        }

        Assert.InRange(estimates[1].Violation, 0, estimates[0].Violation / 10);
        Assert.Equal(whole.Value, estimates[1].Objective, 0.01 * -whole.Value);
        Assert.Equal(whole.Bound, whole.Estimate.Objective, 1e-6);
    }

    /// <summary>The function is constant + gain × y₀ - 1e6 |y₀ - y₁|, whose optimum is far along its ridge.</summary>
    [Theory]
    [InlineData(1000, 10, 100, 1e-6)]
    [InlineData(0, 1e-3, 1e6, 1e-2)]
    [InlineData(0, 1e-3, 1e6, 1e-6)]
    [InlineData(1, 1e-2, 1e4, 1e-4)]
    public void A_gentle_slope_between_steep_ones_is_followed(double constant, double gain, double most, double gap)
    {
        var driver = new BoxstepDriver(dimension: 10, options: new() { Gap = gap });
        driver.Problem.SetBounds(0, double.NegativeInfinity, most);
        driver.Problem.SetLinearTerm(0, gain);
        var run = driver.Begin(Sense.Maximize);
        while (run.MoveNext())
        {
            var side = run.Point.Span[0] >= run.Point.Span[1] ? 1e6 : -1e6;
            run.Cuts.AddCut(0, constant, [0, 1], [-side, side]);
        }

        Assert.Equal(SolveStatus.Optimal, run.Result.Status);
        Assert.Equal(constant + gain * most, run.Result.Value, gap * run.Result.Bound);
    }

    [Fact]
    public void A_slope_that_is_only_rounding_error_gets_no_unit_of_its_own()
    {
        var (function, run) = (new DenseFit(new Random(7), 11), new BoxstepDriver(12).Begin(Sense.Maximize));
        while (run.MoveNext())
        {
            var (value, slope) = function.At(0, run.Point.Span);
            run.Cuts.AddSupport(0, value + 1e-13 * run.Point.Span[11], [.. slope, 1e-13]);
        }

        Assert.Equal(SolveStatus.Optimal, run.Result.Status);
        Assert.Equal(function.Optimum(), run.Result.Value, 1e-6 * -run.Result.Value);
    }

    /// <summary>In 40,000 coordinates, 30 cuts have weight before the lightest are merged.</summary>
    [Fact]
    public void Aggregated_cuts_come_back_as_the_oracles_own()
    {
        var random = new Random(6);
        double[] top = [.. Enumerable.Range(0, 40_000).Select(_ => random.NextDouble())];
        var run = new BoxstepDriver(top.Length, options: new() { OracleCallLimit = 200 }).Begin(Sense.Maximize);
        while (run.MoveNext())
        {
            var y = run.Point.ToArray();
            double[] slope = [.. top.Select((a, i) => (double)Math.Sign(a - y[i]))];
            run.Cuts.AddSupport(0, -top.Select((a, i) => Math.Abs(a - y[i])).Sum(), slope, solution: slope);
        }

        var estimate = run.Result.Estimate;
        Assert.InRange(estimate.WeightedCuts.Count, 35, 200);
        Assert.Equal(1, estimate.WeightedCuts.Sum(part => part.Weight), 1e-9);
        Assert.Equal(SlopeOf(estimate.WeightedCuts, top.Length).Max(Math.Abs), estimate.Violation, 1e-9);
        Assert.InRange(run.Result.Value, -0.02 * top.Sum(), 0);
    }

    private static BoxstepResult Solve(DenseFit function, BoxstepOptions options)
    {
        var result = new BoxstepDriver(function, options).Maximize();
        Assert.Equal(SolveStatus.Optimal, result.Status);
        return result;
    }

    private static double[] SlopeOf(IReadOnlyList<WeightedCut> weights, int dimension) =>
        [.. Enumerable.Range(0, dimension).Select(i => weights.Sum(w => w.Weight * ((double[])w.Cut.Solution)[i]))];
}
