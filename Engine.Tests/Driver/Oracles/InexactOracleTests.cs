namespace Boxstep.Tests;

public class InexactOracleTests
{
    [SeededProperty(MaxTest = 600)]
    public void A_heuristic_that_is_exact_on_demand_equals_the_explicit_program(Seed seed)
    {
        var random = seed.NewRandom();
        var (function, givesBounds) = (new Polyhedron(random), random.Next(2) == 0);
        function.Answer = (k, y, cuts) =>
        {
            var ranked = function.Pieces[k].OrderBy(plane => plane.At(y)).ToArray();
            var isRough = cuts.Accuracy > 0 && random.Next(4) > 0;
            function.Report(k, ranked[isRough ? random.Next(Math.Min(3, ranked.Length)) : 0], y, cuts);
            if (isRough && givesBounds)
                cuts.MarkInexact(k, function.Sign * (ranked[0].At(y) - random.NextDouble() * cuts.Accuracy));
            else if (isRough)
                cuts.MarkInexact(k);
        };
        var options = DriverProperties.AnyOptions(random) with { Threads = 1 };
        DriverProperties.Check(function, function.NewDriver(options), function.Start);
    }

    [SeededProperty(MaxTest = 600)]
    public void With_a_noisy_oracle_the_value_and_the_bound_enclose_the_optimum(Seed seed)
    {
        var random = seed.NewRandom();
        var (function, noise) = (new Polyhedron(random), new[] { 1e-9, 0.01, 1, 30 }[random.Next(4)]);
        var givesBounds = random.Next(4) > 0;
        function.Answer = (k, y, cuts) =>
        {
            var least = function.Pieces[k].Min(plane => plane.At(y));
            var near = Array.FindAll(function.Pieces[k], plane => plane.At(y) <= least + noise);
            function.Report(k, near[random.Next(near.Length)], y, cuts);
            var bound = givesBounds ? least - noise * random.NextDouble() : double.NegativeInfinity;
            cuts.MarkInexact(k, function.Sign * bound);
        };
        var whole = function.SolveWhole();
        var (optimum, sign) = (whole.Status == SolveStatus.Optimal ? whole.Objective : double.NaN, function.Sign);
        var tolerance = 1.1e-6 * Math.Max(1, Math.Abs(optimum));
        var driver = function.NewDriver(new() { Threads = 1, Master = (BoxstepMaster)random.Next(3) });
        var result = DriverProperties.Solve(function, driver, function.Start, new Listener<BoxstepProgress>(state =>
            Assert.False(sign * state.Value > optimum + tolerance || sign * state.Bound < optimum - tolerance)));

        Assert.Contains(result.Status, new[] { whole.Status, SolveStatus.Stalled });
        if (whole.Status != SolveStatus.Optimal)
            return;
        Assert.True(sign * result.Value <= function.ValueAt(result.Point) + tolerance);

        // The bound is as good as the oracle's errors allow.
        Assert.InRange(sign * result.Bound, optimum - tolerance, optimum + noise * function.Weights.Sum() + tolerance);
        if (givesBounds && noise < 1e-8)
            Assert.Equal(SolveStatus.Optimal, result.Status);
    }

    [Fact]
    public void Most_points_need_no_exact_answer_and_only_inexact_subproblems_are_asked_again()
    {
        var function = new DenseFit(new Random(1), dimension: 30, components: 2);
        var (asked, exact) = (new int[2], 0);
        function.AfterAnswer = (k, cuts) =>
        {
            asked[k]++;
            exact += k == 0 && cuts.Accuracy == 0 ? 1 : 0;
            if (k == 0 && cuts.Accuracy > 0)
                cuts.MarkInexact(0);
        };
        var result = new BoxstepDriver(function, new() { Threads = 1 }).Maximize();

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(function.Optimum(), result.Value, 1e-6 * -result.Value);
        Assert.Equal((result.Statistics.OracleCalls, asked[0] - exact + 1), (asked[0], asked[1]));
        Assert.InRange(exact, 2, asked[1] / 2);
    }

    [Fact]
    public void A_component_that_is_left_out_of_the_second_round_stays_inexact()
    {
        var driver = new BoxstepDriver(dimension: 1);
        driver.Problem.SetBounds(0, 1);
        var run = driver.Begin(Sense.Maximize);
        for (var calls = 0; run.MoveNext(); calls++)
        {
            if (calls == 0 || run.Cuts.Accuracy > 0)
                run.Cuts.AddCut(0, 0, [1]);
            if (run.Cuts.Accuracy > 0)
                run.Cuts.MarkInexact(0, 0.25);
        }

        Assert.Equal((SolveStatus.Stalled, 0.25, 1), (run.Result.Status, run.Result.Value, run.Result.Bound));
    }

    [Fact]
    public void A_bound_that_cannot_be_true_is_refused()
    {
        var run = new BoxstepDriver(dimension: 1).Begin(Sense.Maximize);
        run.MoveNext();
        Assert.Throws<ArgumentException>(() => run.Cuts.MarkInexact(0, double.NaN));
        Assert.Throws<ArgumentException>(() => run.Cuts.MarkInexact(0, double.PositiveInfinity));
        Assert.Throws<ArgumentOutOfRangeException>(() => run.Cuts.MarkInexact(1));
        run.Cuts.AddSupport(0, 5, [1]);
        run.Cuts.MarkInexact(0, 6);
        Assert.Contains("beyond its cut", Assert.Throws<InvalidOperationException>(() => run.MoveNext()).Message);
    }
}
