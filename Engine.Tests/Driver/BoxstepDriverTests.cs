namespace Boxstep.Tests;

public class BoxstepDriverTests
{
    private const double Inf = double.PositiveInfinity;

    private delegate void Evaluator(int subproblem, ReadOnlySpan<double> y, CutWriter cuts);

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void The_first_adaptive_box_must_have_a_finite_size(double size) =>
        Assert.Throws<ArgumentOutOfRangeException>("InitialBox", () => new BoxstepOptions { InitialBox = size });

    [Fact]
    public void A_fixed_box_walks_to_the_peak_one_size_at_a_time()
    {
        var centres = new List<double>();
        var result = new BoxstepDriver(Peak(10), new() { FixedBox = 2 })
            .Maximize(progress: new Listener<BoxstepProgress>(progress => centres.Add(progress.CenterValue)));
        Assert.Equal([-8, -6, -4, -2, 0], centres.Where(value => value > -10).Distinct());
        Assert.Equal([10], result.Point);
        Assert.Equal(0, result.Bound);
    }

    [Fact]
    public void An_infinite_box_needs_one_local_problem()
    {
        var result = new BoxstepDriver(Peak(10), new() { FixedBox = Inf }).Maximize();
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal((1, 3), (result.Statistics.Boxes, result.Statistics.OracleCalls));
    }

    [Fact]
    public void A_line_search_leaves_a_small_box_behind()
    {
        var plain = new BoxstepDriver(Peak(1000), new() { FixedBox = 1 }).Maximize();
        var searched = new BoxstepDriver(Peak(1000), new() { FixedBox = 1, LineSearch = true }).Maximize();
        Assert.True(plain.Statistics.Boxes >= 1000);
        Assert.Equal(2, searched.Statistics.Boxes);
        Assert.Equal([1000], searched.Point);
    }

    [Fact]
    public void An_early_move_does_not_wait_for_the_local_optimum()
    {
        var patient = new BoxstepDriver(Bowl(4), new() { FixedBox = 8 }).Maximize();
        var early = new BoxstepDriver(Bowl(4), new() { FixedBox = 8, EarlyMove = 0.01 }).Maximize();
        Assert.True(early.Statistics.Boxes > patient.Statistics.Boxes + 1);
        Assert.Equal(0, early.Value, 1e-6);
    }

    [Fact]
    public void The_papers_subgradient_steps_are_40_over_t_five_times_each()
    {
        var points = new List<double>();
        var oracle = new Oracle(1, 1, (_, y, cuts) =>
        {
            points.Add(y[0]);
            cuts.AddSupport(0, y[0], [1]);
        });
        var steps = new SubgradientStart { Schedule = SubgradientSchedule.Harmonic };
        new BoxstepDriver(oracle, new() { SubgradientStart = steps, OracleCallLimit = 8 })
            .Maximize();
        Assert.Equal([0, 40, 80, 120, 160, 200, 220, 240], points);
    }

    [Fact]
    public void A_subgradient_that_is_rounding_noise_takes_no_step()
    {
        var oracle = new Oracle(1, 1, (_, y, cuts) =>
        {
            Assert.InRange(y[0], -1e3, 1e3);
            cuts.AddSupport(0, -55, [0.1 + 0.2 - 0.3]);
        });
        var result = new BoxstepDriver(oracle, new() { SubgradientStart = new() }).Maximize();
        Assert.Equal((SolveStatus.Optimal, -55), (result.Status, result.Value));
    }

    [Fact]
    public void A_slope_counts_however_steep_another_coordinate_is()
    {
        var driver = new BoxstepDriver(
            new Oracle(2, 1, (_, y, cuts) => cuts.AddSupport(0, 1e-6 * y[1] - 1e9 * y[0], [-1e9, 1e-6])));
        driver.Problem.SetBounds(0, 1e7);
        var result = driver.Maximize();
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(10, result.Value, 1e-5);
    }

    [Fact]
    public void A_small_gain_in_a_small_box_is_not_called_optimal()
    {
        var oracle = new Oracle(
            1, 1, (_, y, cuts) => cuts.AddSupport(0, -1e-4 * Math.Abs(y[0] - 1), [y[0] < 1 ? 1e-4 : -1e-4]));
        var result = new BoxstepDriver(oracle, new() { FixedBox = 1e-5 }).Maximize();
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(0, result.Value, 1e-6);
    }

    [Fact]
    public void A_flat_top_is_optimal_although_no_solution_is_interior()
    {
        var oracle = new Oracle(2, 1, (_, y, cuts) => cuts.AddSupport(0, Math.Min(5, y[0]), [y[0] < 5 ? 1 : 0, 0]));
        var result = new BoxstepDriver(oracle).Maximize();
        Assert.Equal((SolveStatus.Optimal, 5, 5), (result.Status, result.Value, result.Bound));
    }

    [Fact]
    public void An_empty_domain_comes_with_the_cuts_that_prove_it()
    {
        var oracle = new Oracle(
            1, 1, (_, y, cuts) => cuts.AddFeasibilityCut(y[0] < 50 ? -50 : 80, [y[0] < 50 ? 1 : -2]));
        var result = new BoxstepDriver(oracle).Maximize();
        Assert.Equal((SolveStatus.Infeasible, -Inf), (result.Status, result.Bound));
        Assert.Equal(0, result.WeightedCuts.Sum(w => w.Weight * w.Cut.Slope[0]), 1e-12);
        Assert.True(result.WeightedCuts.Sum(w => w.Weight * w.Cut.Constant) < 0);
        Assert.Throws<InvalidOperationException>(() => result.Point);
        Assert.Throws<InvalidOperationException>(() => result.Value);
    }

    [SeededProperty(MaxTest = 200)]
    public void A_domain_that_is_one_corner_of_the_bounds_is_not_empty(Seed seed)
    {
        var random = seed.NewRandom();
        double[] corner = [random.Next(1, 9), random.Next(1, 9), random.Next(1, 9)];
        var flat = new Oracle(3, 1, (_, _, cuts) => cuts.AddSupport(0, 0, [0, 0, 0]));
        var driver = new BoxstepDriver(flat, new() { InitialBox = 0.01 });
        driver.Problem.AddRow(corner.Sum(), Inf, [0, 1, 2], [1, 1, 1]);
        for (var i = 0; i < 3; i++)
            driver.Problem.SetBounds(i, 0, corner[i]);
        var result = driver.Maximize([.. corner.Select(y => y * random.Next(1, 8) / 7)]);
        Assert.Equal(corner, result.Point, (x, y) => Math.Abs(x - y) < 1e-9);
    }

    [Fact]
    public void Crossed_bounds_are_an_empty_domain()
    {
        var driver = new BoxstepDriver(Peak(1));
        driver.Problem.SetBounds(0, 2, 1);
        Assert.Equal(SolveStatus.Infeasible, driver.Maximize().Status);
    }

    [Fact]
    public void A_pivot_limit_holds_for_all_local_problems_together()
    {
        var result = new BoxstepDriver(Bowl(4), new() { PivotLimit = 25 }).Maximize();
        Assert.Equal(SolveStatus.IterationLimit, result.Status);
        Assert.InRange(result.Statistics.Pivots, 20, 25);
    }

    [Fact]
    public void Thousands_of_components_get_their_cuts_a_few_at_a_time()
    {
        var oracle = new Oracle(1, 3001, (k, y, cuts) => cuts.AddSupport(k, -Math.Abs(y[0] - k), [y[0] < k ? 1 : -1]));
        var result = new BoxstepDriver(oracle, new() { Gap = 0, InitialBox = 1e4 }).Maximize();
        Assert.Equal(1500, result.Point[0], 1e-6);
        Assert.True(result.Statistics.Cuts <= 3001 + 505 * (result.Statistics.OracleCalls - 1));
    }

    [Fact]
    public void A_cutoff_stops_the_climb()
    {
        var result = new BoxstepDriver(Peak(100), new() { Cutoff = -50, FixedBox = 10 }).Maximize();
        Assert.Equal((SolveStatus.Cutoff, -50), (result.Status, result.Value));
    }

    [Fact]
    public void A_stop_leaves_the_best_point_and_the_driver_can_go_on()
    {
        using var source = new CancellationTokenSource();
        var driver = new BoxstepDriver(Bowl(4));
        var listener = new Listener<BoxstepProgress>(progress =>
        {
            if (progress.OracleCalls == 5)
                source.Cancel();
        });
        var stopped = driver.Maximize(progress: listener, cancellationToken: source.Token);
        Assert.Equal((SolveStatus.Canceled, 5), (stopped.Status, stopped.Statistics.OracleCalls));

        driver.KeepCuts();
        Assert.Equal(0, driver.Maximize(stopped.Point).Value, 1e-6);
        driver.Options = new() { TimeLimit = TimeSpan.Zero };
        Assert.Equal(SolveStatus.TimeLimit, driver.Maximize().Status);
    }

    [Fact]
    public void An_oracle_that_gives_up_leaves_the_best_earlier_point()
    {
        var oracle = new Oracle(1, 1, (_, y, cuts) =>
        {
            cuts.AddSupport(0, y[0], [1]);
            if (y[0] > 2.5)
                cuts.GiveUp();
        });
        var result = new BoxstepDriver(oracle, new() { FixedBox = 1 }).Maximize();
        Assert.Equal((SolveStatus.Stalled, 2, Inf), (result.Status, result.Value, result.Bound));
    }

    [Fact]
    public void A_time_limit_cancels_the_token_that_a_slow_oracle_watches()
    {
        var oracle = new Oracle(1, 1, (_, _, cuts) =>
        {
            Assert.True(cuts.CancellationToken.WaitHandle.WaitOne(TimeSpan.FromMinutes(1)));
            cuts.CancellationToken.ThrowIfCancellationRequested();
        });
        var result = new BoxstepDriver(oracle, new() { TimeLimit = TimeSpan.FromMilliseconds(100) }).Maximize();
        Assert.Equal(SolveStatus.TimeLimit, result.Status);
    }

    [Fact]
    public void A_start_beyond_the_horizon_is_not_unbounded() =>
        Assert.NotEqual(SolveStatus.Unbounded, new BoxstepDriver(Peak(3)).Maximize([1e13]).Status);

    [Fact]
    public void One_coordinate_of_a_far_start_may_throw_another_beyond_the_horizon()
    {
        // -|a - 3| - |b - 3| - |a + b| / 2 has its greatest value, -3, at (3, 3).
        var oracle = new Oracle(2, 1, (_, y, cuts) =>
        {
            var (a, b, sum) = (Math.Sign(y[0] - 3), Math.Sign(y[1] - 3), Math.Sign(y[0] + y[1]) / 2.0);
            cuts.AddCut(0, 3 * a + 3 * b, [-a - sum, -b - sum]);
        });
        Assert.NotEqual(SolveStatus.Unbounded, new BoxstepDriver(oracle).Maximize([1e14, 4]).Status);
    }

    [Fact]
    public void Gains_between_steps_outwards_are_unbounded_too()
    {
        // With its cuts discarded, the box goes outwards along a ridge, and gains only when it turns.
        double[][] pieces = [[0, -3, -3, 1, -5], [-1, -2, 2, -3, -3], [-3, 2, 1, -1, -2], [-1, 1, 0, 0, -1]];
        var oracle = new Oracle(4, 1, (_, y, cuts) =>
        {
            double[] point = [.. y];
            double Value(double[] terms) => terms[4] + terms.Zip(point, (a, b) => a * b).Sum();
            var piece = pieces.MaxBy(Value);
            cuts.AddSupport(0, -Value(piece), [.. piece[..4].Select(slope => -slope)]);
        });
        var driver = new BoxstepDriver(oracle, new() { CutRetention = CutRetention.DiscardAll });
        driver.Problem.AddRow(0, 0, [1, 2, 3], [2, 2, 2]);
        driver.Problem.SetBounds(2, double.NegativeInfinity, 2);
        Assert.Equal(SolveStatus.Unbounded, driver.Maximize().Status);
    }

    [Fact]
    public void A_tiny_slope_far_out_proves_no_bound()
    {
        var logarithm = new Oracle(1, 1, (_, y, cuts) => cuts.AddSupport(0, Math.Log(y[0]), [1 / y[0]]));
        var driver = new BoxstepDriver(logarithm);
        driver.Problem.SetBounds(1, 1e14);
        Assert.True(driver.Maximize().Bound >= Math.Log(1e14) - 1e-6);
    }

    [Fact]
    public void An_unchanged_solve_with_kept_cuts_takes_one_call_and_no_pivot()
    {
        var driver = new BoxstepDriver(Peak(10));
        var first = driver.Maximize();
        driver.KeepCuts();
        var again = driver.Maximize(first.Point);
        Assert.Equal(SolveStatus.Optimal, again.Status);
        Assert.Equal((1, 0), (again.Statistics.OracleCalls, again.Statistics.Pivots));
    }

    [Fact]
    public void Cuts_are_not_kept_unless_asked()
    {
        var height = 0.0;
        var driver = new BoxstepDriver(
            new Oracle(1, 1, (_, y, cuts) => cuts.AddSupport(0, height - Math.Abs(y[0]), [-Math.Sign(y[0])])));
        driver.Maximize([3]);
        height = 7;
        Assert.Equal(7, driver.Maximize([3]).Value, 1e-9);

        height = 20;
        driver.KeepCuts();
        Assert.Contains("kept cut", Assert.Throws<InvalidOperationException>(() => driver.Maximize([3])).Message);
    }

    [Theory]
    [InlineData(double.NaN, 1, "value of component 0")]
    [InlineData(-Inf, 1, "report a feasibility cut")]
    [InlineData(1, double.NaN, "slope of component 0")]
    [InlineData(1, Inf, "slope of component 0")]
    public void A_number_that_is_not_finite_is_named(double value, double slope, string message)
    {
        var driver = new BoxstepDriver(new Oracle(1, 1, (_, _, cuts) => cuts.AddSupport(0, value, [slope])));
        Assert.Contains(message, Assert.Throws<ArgumentException>(() => driver.Maximize()).Message);
    }

    [Fact]
    public void A_convex_function_is_refused_by_maximize()
    {
        var driver = new BoxstepDriver(new Oracle(1, 1, (_, y, cuts) => cuts.AddSupport(0, y[0] * y[0], [2 * y[0]])));
        Assert.Contains("not concave", Assert.Throws<InvalidOperationException>(() => driver.Maximize([1])).Message);
    }

    [Fact]
    public void A_support_below_an_earlier_value_is_refused()
    {
        var driver = new BoxstepDriver(new Oracle(1, 1, (_, y, cuts) => cuts.AddSupport(0, y[0] == 0 ? 0 : -5, [1])));
        Assert.Contains("contradicts", Assert.Throws<InvalidOperationException>(() => driver.Maximize()).Message);
    }

    [Fact]
    public void A_bound_below_a_value_is_refused()
    {
        var driver = new BoxstepDriver(new Oracle(1, 1, (_, y, cuts) =>
        {
            cuts.AddSupport(0, y[0], [1]);
            cuts.AddBound(-3);
        }));
        Assert.Contains("contradicts", Assert.Throws<InvalidOperationException>(() => driver.Maximize()).Message);
    }

    [Fact]
    public void A_component_without_a_cut_is_named()
    {
        var driver = new BoxstepDriver(new Oracle(1, 2, (_, _, cuts) => cuts.AddSupport(0, 1, [0])));
        Assert.Contains("component 1", Assert.Throws<InvalidOperationException>(() => driver.Maximize()).Message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void The_oracles_first_exception_reaches_the_caller_as_itself(int threads)
    {
        var oracle = new Oracle(1, 40, (k, _, cuts) =>
        {
            Thread.Sleep(1);
            cuts.AddSupport(k, k < 20 ? 0 : throw new FileNotFoundException($"{k}"), [0]);
        });
        var driver = new BoxstepDriver(oracle, new() { Threads = threads });
        Assert.Equal("20", Assert.Throws<FileNotFoundException>(() => driver.Maximize()).Message);
    }

    [Fact]
    public void The_result_is_the_same_at_any_thread_count()
    {
        var workers = new System.Collections.Concurrent.ConcurrentDictionary<int, int>();
        BoxstepResult Solve(int threads) => new BoxstepDriver(
            new Oracle(3, 48, (k, y, cuts) =>
            {
                Assert.True(cuts.Worker < threads && workers.TryAdd(cuts.Worker, k));
                Thread.SpinWait(500);
                var excess = y[k % 3] + 0.1 * y[(k + 1) % 3] - Math.Sqrt(k);
                cuts.AddSupport(k, -excess * excess, [k % 3, (k + 1) % 3], [-2 * excess, -0.2 * excess]);
                workers.TryRemove(cuts.Worker, out _);
            }),
            new() { Threads = threads }).Maximize();

        var (one, many) = (Solve(1), Solve(5));
        Assert.Equal(SolveStatus.Optimal, one.Status);
        Assert.Equal(one.Point, many.Point);
        Assert.Equal((one.Bound, one.Statistics), (many.Bound, many.Statistics));
    }

    [Fact]
    public void A_second_call_during_a_solve_is_refused_and_harms_nothing()
    {
        var driver = new BoxstepDriver(Peak(10));
        var result = driver.Maximize(
            progress: new Listener<BoxstepProgress>(
                _ => Assert.Throws<InvalidOperationException>(() => driver.Maximize())));
        Assert.Equal([10], result.Point);
    }

    [Fact]
    public void A_run_refuses_to_go_on_after_an_edit_or_another_run()
    {
        var driver = new BoxstepDriver(dimension: 1);
        var run = driver.Begin(Sense.Maximize);
        Assert.Throws<InvalidOperationException>(() => run.Point);
        Assert.True(run.MoveNext());
        Assert.Throws<InvalidOperationException>(() => run.Result);
        driver.Problem.SetBounds(0, 0, 1);
        Assert.Throws<InvalidOperationException>(() => run.MoveNext());

        run = driver.Begin(Sense.Maximize);
        driver.Begin(Sense.Minimize);
        Assert.Throws<InvalidOperationException>(() => run.MoveNext());
        Assert.Throws<InvalidOperationException>(() => driver.Maximize());
    }

    [Fact]
    public void Misuse_is_refused_at_the_call_and_changes_nothing()
    {
        var driver = new BoxstepDriver(Peak(10));
        var infeasible = new LinearProgram();
        infeasible.AddConstraint(infeasible.AddVariable() <= -1);
        Action[] misuses =
        [
            () => driver.Problem.SetBounds(0, 20, double.NaN),
            () => driver.Problem.SetBounds(1, 0, 1),
            () => driver.Problem.SetBounds(default(BoxstepRow), 0, 1),
            () => driver.Problem.SetWeight(0, -1),
            () => driver.Problem.SetScale(0, 0),
            () => driver.Problem.SetLinearTerm(0, Inf),
            () => driver.Problem.AddRow(0, 1, [0, 1], [1, 1]),
            () => driver.Problem.AddExplicitComponent(infeasible, []),
            () => driver.Maximize([1, 2]),
            () => driver.Maximize([double.NaN]),
            () => driver.Options = new() { Gap = -1 },
            () => driver.Options = new() { FixedBox = 0 },
            () => driver.Options = new() { Threads = 0 },
        ];
        Assert.All(misuses, misuse => Assert.ThrowsAny<ArgumentException>(misuse));
        Assert.Equal([10], driver.Maximize().Point);
    }

    /// <summary>-|y - top|.</summary>
    private static Oracle Peak(double top) =>
        new(1, 1, (_, y, cuts) => cuts.AddSupport(0, -Math.Abs(y[0] - top), [y[0] < top ? 1 : -1]));

    /// <summary>-Σ (yᵢ - i - 0.3)².</summary>
    private static Oracle Bowl(int dimension) => new(dimension, 1, (_, y, cuts) =>
    {
        var errors = y.ToArray().Select((value, i) => value - i - 0.3).ToArray();
        cuts.AddSupport(0, -errors.Sum(e => e * e), [.. errors.Select(e => -2 * e)]);
    });

    private sealed record Oracle(int Dimension, int ComponentCount, Evaluator Evaluator) : IOracle
    {
        public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts) =>
            Evaluator(subproblem, point, cuts);
    }
}
