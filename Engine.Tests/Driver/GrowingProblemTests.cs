namespace Boxstep.Tests;

public class GrowingProblemTests
{
    /// <summary>The driver starts with no coordinate of a function, and gets them at random moments.</summary>
    [SeededProperty(MaxTest = 600)]
    public void Coordinates_that_come_between_steps_and_solves_give_the_whole_optimum(Seed seed)
    {
        var random = seed.NewRandom();
        var function = new Polyhedron(random, false, dimension: random.Next(4) == 0 ? random.Next(8, 14) : null);
        var options = DriverProperties.AnyOptions(random) with { OracleCallLimit = 100_000 };
        var driver = new BoxstepDriver(dimension: 0, function.ComponentCount, options);
        driver.Problem.Constant = function.Sign * function.Linear.Constant;
        for (var k = 0; k < function.ComponentCount; k++)
            driver.Problem.SetWeight(k, function.Weights[k]);

        var isRough = random.Next(2) == 0;
        BoxstepResult result = null;
        do
        {
            Grow(chance: 1);
            driver.KeepCuts();
            var run = driver.Begin(function.Sense, result?.Status == SolveStatus.Optimal ? result.Point : null);
            while (run.MoveNext())
            {
                if (!Grow(chance: 0.05))
                    Answer(function, run, isRough ? random : null);
                Grow(chance: 0.2);
            }

            result = run.Result;
        }
        while (driver.Problem.Dimension < function.Dimension);

        var whole = function.SolveWhole();
        Assert.Equal(whole.Status, result.Status);
        if (whole.Status == SolveStatus.Optimal)
        {
            var tolerance = 1.1e-6 * Math.Max(1, Math.Abs(whole.Objective));
            Assert.Equal(whole.Objective, function.ValueAt(result.Point), tolerance);
            Assert.Equal(whole.Objective, function.Sign * result.Bound, tolerance);
        }

        bool Grow(double chance)
        {
            var i = driver.Problem.Dimension;
            if (i == function.Dimension || random.NextDouble() > chance)
                return false;
            var index = driver.AddCoordinate(
                function.Lower[i], function.Upper[i], function.Sign * function.Linear.Slope[i],
                cut => random.Next(8) == 0
                    ? null
                    : (cut.Component < 0 ? 1 : function.Sign) * ((Polyhedron.Plane)cut.Solution).Slope[i]);
            Assert.Equal(i, index);
            return true;
        }
    }

    [Fact]
    public void A_refused_coordinate_changes_nothing_and_the_run_goes_on()
    {
        var function = new DenseFit(new Random(1), dimension: 12);
        var driver = new BoxstepDriver(function);
        var run = driver.Begin(Sense.Maximize);
        for (var calls = 0; run.MoveNext(); calls++)
        {
            function.Evaluate(0, run.Point.Span, run.Cuts);
            if (calls != 5)
                continue;
            Assert.Throws<ArgumentOutOfRangeException>(() => driver.AddCoordinate(1, 2, 0, _ => 0));
            Assert.Throws<ArgumentOutOfRangeException>(() => driver.AddCoordinate(0, double.NaN, 0, _ => 0));
            Assert.Throws<ArgumentException>(() => driver.AddCoordinate(0, 1, 0, _ => double.NaN));
        }

        Assert.Equal((12, SolveStatus.Optimal), (driver.Problem.Dimension, run.Result.Status));
        Assert.Equal(function.Optimum(), run.Result.Value, 1e-6 * -run.Result.Value);
    }

    [Fact]
    public void Extended_cuts_save_calls()
    {
        var function = new DenseFit(new Random(2), dimension: 30);
        var driver = new BoxstepDriver(function);
        var cold = new BoxstepDriver(function).Maximize();
        var near = 0.99 * cold.Point[29];
        driver.Problem.SetBounds(29, near, near);
        var first = driver.Maximize();

        // The new coordinate is added to the one that is held.
        driver.AddCoordinate(double.NegativeInfinity, double.PositiveInfinity, 0, cut => ((double[])cut.Solution)[29]);
        driver.KeepCuts();
        var run = driver.Begin(Sense.Maximize, first.Point);
        while (run.MoveNext())
        {
            var (value, slope) = function.At(0, [.. run.Point.Span[..29], near + run.Point.Span[30]]);
            run.Cuts.AddSupport(0, value, [.. slope, slope[29]], slope);
        }

        Assert.Equal(cold.Value, run.Result.Value, 2e-6 * -cold.Value);
        Assert.InRange(run.Result.Statistics.OracleCalls, 1, cold.Statistics.OracleCalls * 3 / 4);
    }

    [SeededProperty(MaxTest = 200)]
    public void An_edited_explicit_component_gives_the_cold_answer(Seed seed)
    {
        var random = seed.NewRandom();
        var function = new Polyhedron(random);
        var driver = function.NewDriver(DriverProperties.AnyOptions(random));
        for (var round = 0; round < 3 && function.Kinks.Length > 0; round++)
        {
            DriverProperties.Check(function, driver, function.Start);
            function.Kinks[round % 2] = function.Pieces[0][random.Next(function.Pieces[0].Length)];
            var (program, couplings) = function.KinkProgram();
            driver.Problem.SetExplicitComponent(function.KinkHandle, program, couplings);
            driver.KeepCuts();
        }
    }

    /// <summary>The coordinates that the driver does not have yet are 0.</summary>
    private static void Answer(Polyhedron function, BoxstepRun run, Random heuristic)
    {
        var (y, known) = (new double[function.Dimension], run.Point.Length);
        run.Point.CopyTo(y);
        if (function.Hidden.MinBy(plane => plane.At(y)) is { } worst && worst.At(y) < -1e-9 * worst.SizeAt(y))
        {
            run.Cuts.AddFeasibilityCut(worst.Constant, worst.Slope.AsSpan(0, known), worst);
            return;
        }

        for (var k = 0; k < function.ComponentCount; k++)
        {
            var (piece, sign) = (function.Pieces[k].MinBy(plane => plane.At(y)), function.Sign);
            if (heuristic is not null && run.Cuts.Accuracy > 0)
            {
                piece = function.Pieces[k][heuristic.Next(function.Pieces[k].Length)];
                run.Cuts.MarkInexact(k);
            }

            run.Cuts.AddCut(k, sign * piece.Constant, [.. piece.Slope.Take(known).Select(g => sign * g)], piece);
        }
    }
}
