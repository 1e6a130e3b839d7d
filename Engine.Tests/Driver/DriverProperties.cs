namespace Boxstep.Tests;

public class DriverProperties
{
    [SeededProperty(MaxTest = 600)]
    public void The_default_equals_the_explicit_program(Seed seed) => Check(new Polyhedron(seed.NewRandom()), new());

    /// <summary>From 50 coordinates on the start is proximal, and beyond 500 cuts only the deepest are taken.</summary>
    [SeededProperty(MaxTest = 8)]
    public void The_default_equals_the_explicit_program_at_the_sizes_where_its_methods_switch(Seed seed)
    {
        var random = seed.NewRandom();
        Check(new Polyhedron(random, hasExplicitParts: random.Next(3) == 0, isLarge: true), new());
    }

    [SeededProperty(MaxTest = 600)]
    public void The_proximal_master_equals_the_explicit_program(Seed seed)
    {
        var random = seed.NewRandom();
        Check(new Polyhedron(random), new() { Master = BoxstepMaster.Proximal, SingleCut = random.Next(3) == 0 });
    }

    [SeededProperty(MaxTest = 25)]
    public void Every_master_equals_the_explicit_program_in_dozens_of_coordinates(Seed seed)
    {
        var random = seed.NewRandom();
        var function = new Polyhedron(random, random.Next(2) == 0, dimension: random.Next(10, 60));
        Assert.All(Enum.GetValues<BoxstepMaster>(), master => Check(function, new() { Master = master }));
    }

    [SeededProperty(MaxTest = 900)]
    public void Every_mix_of_options_equals_the_explicit_program(Seed seed)
    {
        var random = seed.NewRandom();
        Check(new Polyhedron(random), AnyOptions(random));
    }

    [SeededProperty(MaxTest = 600)]
    public void A_proximal_start_equals_the_explicit_program(Seed seed)
    {
        var random = seed.NewRandom();
        var start = new SubgradientStart { Schedule = SubgradientSchedule.Proximal };
        Check(new Polyhedron(random, hasExplicitParts: false), AnyOptions(random) with { SubgradientStart = start });
    }

    [SeededProperty(MaxTest = 300)]
    public void Kept_cuts_give_the_cold_answer_after_any_edits(Seed seed)
    {
        var random = seed.NewRandom();
        var function = new Polyhedron(random);
        var driver = function.NewDriver(AnyOptions(random));
        IReadOnlyList<double> start = function.Start;
        for (var round = 0; round < 5; round++)
        {
            var result = Check(function, driver, start);
            start = result.Status == SolveStatus.Optimal ? result.Point : function.Start;

            var (i, k) = (random.Next(function.Dimension), random.Next(function.ComponentCount));
            (function.Lower[i], function.Upper[i]) = (random.Next(-8, 2), random.Next(2, 9));
            function.Linear.Slope[random.Next(function.Dimension)] = random.Next(-3, 4);
            function.Weights[random.Next(function.ComponentCount)] = random.Next(4);
            if (function.Rows.Length > 0)
                function.Rows[0].Width = random.Next(8);
            var changed = function.Pieces[k][0];
            function.Pieces[k][0] = changed with { Constant = changed.Constant + random.Next(-3, 4) };
            function.Describe(driver.Problem);
            driver.KeepCuts(cut => !ReferenceEquals(cut.Solution, changed));
        }
    }

    [SeededProperty(MaxTest = 300)]
    public void A_stop_at_any_subproblem_or_pivot_leaves_true_limits_and_cuts_to_go_on_from(Seed seed)
    {
        var random = seed.NewRandom();
        var (function, options) = (new Polyhedron(random, random.Next(2) == 0), AnyOptions(random));
        var (driver, whole) = (function.NewDriver(options), function.SolveWhole());
        for (var round = 0; round < 3; round++)
        {
            using var source = new CancellationTokenSource();
            var subproblems = random.Next(1, 30);
            function.BeforeEachAnswer = () =>
            {
                if (--subproblems == 0)
                    source.Cancel();
            };
            var (deadline, stop) = random.Next(2) == 0
                ? (new Deadline(null, source.Token), SolveStatus.Canceled)
                : (TickingClock.PassesAtLook(random.Next(1, 60)), SolveStatus.TimeLimit);
            driver.Options = options with { Threads = 1, PivotLimit = random.Next(2) == 0 ? random.Next(8) : null };
            var stopped = driver.Solve(function.Sense, function.Start, null, deadline);
            Assert.Contains(stopped.Status, new[] { stop, SolveStatus.IterationLimit, whole.Status });
            if (whole.Status == SolveStatus.Optimal)
            {
                var tolerance = 1e-6 * Math.Max(1, Math.Abs(whole.Objective));
                Assert.True(function.Sign * stopped.Bound >= whole.Objective - tolerance);
                Assert.True(!stopped.HasPoint || function.Sign * stopped.Value <= whole.Objective + tolerance);
            }
            driver.KeepCuts();
        }
        (function.BeforeEachAnswer, driver.Options) = (null, options);
        Check(function, driver, function.Start);
    }

    [SeededProperty(MaxTest = 100)]
    public void Step_by_step_takes_the_same_steps_as_one_call(Seed seed)
    {
        var function = new Polyhedron(seed.NewRandom());
        var driver = function.NewDriver(new());
        var whole = Solve(function, driver, function.Start, null);

        var run = function.NewDriver(new()).Begin(function.Sense, function.Start);
        while (run.MoveNext())
        {
            for (var k = 0; k < function.ComponentCount; k++)
                function.Evaluate(k, run.Point.Span, run.Cuts);
        }
        var stepped = run.Result;
        Assert.Equal(
            (whole.Status, whole.Bound, whole.Statistics), (stepped.Status, stepped.Bound, stepped.Statistics));
    }

    [SeededProperty(MaxTest = 20)]
    public void A_fit_whose_squares_start_in_the_trillions_comes_down_to_zero(Seed seed)
    {
        var (random, program) = (seed.NewRandom(), new ConvexProgram(3));
        for (var house = 0; house < 40; house++)
        {
            var (area, rooms) = (random.Next(50, 300), random.Next(1, 6));
            program.AddTerm((x, slope) =>
            {
                var error = area * (x[0] - 2000) + rooms * (x[1] - 15_000) + x[2] - 50_000;
                (slope[0], slope[1], slope[2]) = (2 * error * area, 2 * error * rooms, 2 * error);
                return error * error;
            });
        }
        var result = new ConvexSolver(program).Solve();
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(0, result.Objective, 2e-6);
    }

    [Fact]
    public void Far_points_and_zigzags_on_the_way_to_infinity_do_no_harm()
    {
        The_default_equals_the_explicit_program(new Seed(6054220));
        foreach (var seed in new[] { 237626408, 1415, 1646, 1073388044 })
            Kept_cuts_give_the_cold_answer_after_any_edits(new Seed(seed));
    }

    internal static BoxstepOptions AnyOptions(Random random) => new()
    {
        Master = (BoxstepMaster)random.Next(3),
        FixedBox = new double?[] { null, 0.5, 3, 100, double.PositiveInfinity }[random.Next(5)],
        InitialBox = new double?[] { null, 1e-3, 1e3 }[random.Next(3)],
        EarlyMove = new double?[] { null, 0, 0.5 }[random.Next(3)],
        LineSearch = random.Next(3) == 0,
        CutRetention = (CutRetention)random.Next(4),
        PoolSize = random.Next(1, 6),
        SingleCut = random.Next(3) == 0,
        SubgradientStart = random.Next(3) > 0
            ? null
            : new() { Steps = random.Next(40), Schedule = (SubgradientSchedule)random.Next(3) },
    };

    private static void Check(Polyhedron function, BoxstepOptions options) =>
        Check(function, function.NewDriver(options), function.Start);

    internal static BoxstepResult Check(Polyhedron function, BoxstepDriver driver, IReadOnlyList<double> start)
    {
        var centre = double.NegativeInfinity;
        var result = Solve(function, driver, start, new Listener<BoxstepProgress>(progress =>
        {
            Assert.True(function.Sign * progress.CenterValue >= centre, "the value at the centre fell");
            centre = function.Sign * progress.CenterValue;
        }));

        var whole = function.SolveWhole();
        Assert.Equal(whole.Status, result.Status);
        if (result.HasPoint)
            Assert.True(function.Contains(result.Point));
        if (result.Status == SolveStatus.Optimal)
        {
            var tolerance = 1.1e-6 * Math.Max(1, Math.Abs(whole.Objective));
            Assert.Equal(whole.Objective, function.Sign * result.Value, tolerance);
            Assert.Equal(whole.Objective, function.ValueAt(result.Point), tolerance);
            Assert.Equal(function.Sign * result.Bound, BoundFromWeights(function, result), tolerance);
            Assert.Equal(whole.Objective, function.Sign * result.Bound, tolerance);
        }
        return result;
    }

    internal static BoxstepResult Solve(
        Polyhedron function, BoxstepDriver driver, IReadOnlyList<double> start, IProgress<BoxstepProgress> progress) =>
        function.Sign > 0 ? driver.Maximize(start, progress) : driver.Minimize(start, progress);

    /// <summary>Adds up the planes behind the weights, and maximises the sum over the bounds.</summary>
    private static double BoundFromWeights(Polyhedron function, BoxstepResult result)
    {
        Assert.All(result.WeightedCuts, weighted => Assert.True(weighted.Weight >= 0));
        for (var k = 0; k < function.ComponentCount; k++)
            Assert.Equal(
                function.Weights[k], result.WeightedCuts.Where(w => w.Cut.Component == k).Sum(w => w.Weight), 1e-9);

        List<(Polyhedron.Plane Plane, double Weight)> terms =
            [(function.Linear, 1), .. result.WeightedCuts.Select(w => ((Polyhedron.Plane)w.Cut.Solution, w.Weight))];
        if (function.Kinks.Length > 0)
            terms.AddRange(function.Kinks.Zip(result.Values(function.KinkHandle)));
        foreach (var ((plane, width), handle) in function.Rows.Zip(function.RowHandles))
        {
            var dual = function.Sign * result.Dual(handle);
            terms.Add((dual > 0 ? plane with { Constant = plane.Constant - width } : plane, -dual));
        }

        var bound = terms.Sum(term => term.Weight * term.Plane.Constant);
        for (var i = 0; i < function.Dimension; i++)
        {
            var slope = terms.Sum(term => term.Weight * term.Plane.Slope[i]);
            var size = terms.Sum(term => Math.Abs(term.Weight * term.Plane.Slope[i]));
            if (Math.Abs(slope) >= Math.Max(1e-7, 1e-8 * size))
                bound += slope * (slope > 0 ? function.Upper[i] : function.Lower[i]);
        }
        return bound;
    }
}
