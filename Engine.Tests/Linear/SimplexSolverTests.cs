namespace Boxstep.Tests;

public class SimplexSolverTests
{
    [SeededProperty(MaxTest = 1500)]
    public void Every_outcome_of_every_method_is_proved(Seed seed)
    {
        var random = seed.NewRandom();
        var program = RandomPrograms.Any(random);
        var options = new SimplexOptions { Method = (SimplexMethod)random.Next(3), Presolve = random.Next(2) == 0 };
        Certificates.Check(program, new SimplexSolver(program, options).Solve());
    }

    [SeededProperty(MaxTest = 500)]
    public void Other_units_do_not_change_the_answer(Seed seed)
    {
        var random = seed.NewRandom();
        var program = RandomPrograms.WellScaled(random);
        var rescaled = RandomPrograms.Rescaled(random, program, largestPower: 4);
        Certificates.CheckSameOutcome(new SimplexSolver(program).Solve(), new SimplexSolver(rescaled).Solve());
    }

    [Theory]
    [InlineData(SimplexMethod.Primal)]
    [InlineData(SimplexMethod.Dual)]
    public void A_thoroughly_degenerate_assignment_does_not_stall(SimplexMethod method)
    {
        const int Size = 40;
        var program = new LinearProgram();
        var rows = Enumerable.Range(0, 2 * Size).Select(_ => program.AddConstraint(1, 1)).ToArray();
        for (var k = 0; k < Size * Size; k++)
            program.AddVariable(k / Size * (k % Size) % 3, 0, 1, [rows[k / Size], rows[Size + k % Size]], [1, 1]);
        var result = new SimplexSolver(program, new() { Method = method, PivotLimit = 20 * Size }).Solve();
        Certificates.Check(program, result);
    }

    /// <summary>
    /// Long enough for the solves to skip empty stretches, and with a crash basis that has to be given up.
    /// </summary>
    [Fact]
    public void A_long_chain_is_solved()
    {
        var program = new LinearProgram();
        var last = program.AddVariable(upper: 0);
        for (var period = 0; period < 17_000; period++)
        {
            var (stock, bought) = (program.AddVariable(upper: 2), program.AddVariable(cost: 1 + period % 2));
            program.AddConstraint(last + bought - stock == (period % 100 < 2 ? 1 : 0));
            last = stock;
        }

        var result = new SimplexSolver(program, new() { Presolve = false }).Solve();
        Assert.Equal(340, result.Objective, 1e-9);
    }

    [Fact]
    public void The_example_of_Beale_does_not_cycle()
    {
        var program = new LinearProgram();
        var x = new[] { -0.75, 150, -0.02, 6 }.Select(cost => program.AddVariable(cost)).ToArray();
        program.AddConstraint(double.NegativeInfinity, 0, x, [0.25, -60, -0.04, 9]);
        program.AddConstraint(double.NegativeInfinity, 0, x, [0.5, -90, -0.02, 3]);
        program.AddConstraint(x[2] <= 1);
        var result = new SimplexSolver(program, new() { Method = SimplexMethod.Primal, Presolve = false }).Solve();
        Assert.Equal(-0.05, result.Objective, 1e-12);
    }

    [SeededProperty(MaxTest = 500)]
    public void Entries_that_are_rounding_noise_do_no_harm(Seed seed)
    {
        var random = seed.NewRandom();
        var program = RandomPrograms.Solvable(random, random.Next(1, 15), random.Next(1, 25));
        var rows = program.Constraints.ToArray();
        foreach (var x in program.Variables)
            program.SetBounds(x, Math.Max(program.GetLower(x), -100), Math.Min(program.GetUpper(x), 100));
        var clean = new SimplexSolver(program).Solve();
        foreach (var x in program.Variables)
        {
            var row = rows[random.Next(rows.Length)];
            program.SetCoefficient(row, x, program.GetCoefficient(row, x) + 1e-15 * (random.NextDouble() - 0.5));
        }

        var noisy = new SimplexSolver(program).Solve();
        Certificates.Check(program, noisy);
        Certificates.CheckSameOutcome(clean, noisy);
    }

    [Fact]
    public void A_tiny_change_reaches_the_objective_through_a_huge_dual()
    {
        var program = new LinearProgram();
        var row = program.AddConstraint(program.AddVariable(cost: 1e12, lower: -1) >= 1e-12);
        var solver = new SimplexSolver(program);
        Assert.Equal(1, solver.Solve().Objective, 1e-9);
        program.SetLower(row, 0.995e-12);
        Assert.Equal(0.995, solver.Solve().Objective, 1e-9);
    }

    [Fact]
    public void The_largest_double_serves_as_no_bound()
    {
        var program = new LinearProgram(Sense.Maximize);
        var (x, y) = (program.AddVariable(1, 0, double.MaxValue), program.AddVariable(1, -1e30, 1e30));
        program.AddConstraint((x + 2 * y).Between(double.MinValue, 4));
        program.AddConstraint(3 * x + y <= 7);
        Assert.Equal(3, new SimplexSolver(program).Solve().Objective, 1e-12);
    }

    [Fact]
    public void An_objective_that_overflows_is_no_optimum()
    {
        var program = new LinearProgram();
        program.AddVariable(cost: 1e300, lower: 1e10);
        Assert.Equal(SolveStatus.Stalled, new SimplexSolver(program).Solve().Status);
    }

    [Fact]
    public void An_empty_program_is_optimal_at_its_constant() =>
        Assert.Equal(3, new SimplexSolver(new LinearProgram { ObjectiveConstant = 3 }).Solve().Objective);

    [Fact]
    public void Crossed_bounds_are_infeasible_until_they_are_mended()
    {
        var program = new LinearProgram();
        var x = program.AddVariable(cost: 1, lower: 2, upper: 1);
        var solver = new SimplexSolver(program);
        Assert.Equal(SolveStatus.Infeasible, solver.Solve().Status);
        program.SetUpper(x, 5);
        Assert.Equal(2, solver.Solve().Objective);
    }

    [SeededProperty(MaxTest = 50)]
    public void A_solve_that_is_stopped_again_and_again_reaches_the_optimum(Seed seed)
    {
        var random = seed.NewRandom();
        var program = RandomPrograms.Solvable(random, 40, 60);
        var solver = new SimplexSolver(program, new() { PivotLimit = 5, Method = (SimplexMethod)random.Next(3) });
        var result = solver.Solve();
        for (var round = 0; result.Status == SolveStatus.IterationLimit && round < 200; round++)
        {
            Assert.Equal(5, result.Statistics.Pivots);
            if (result.HasSolution)
                Certificates.CheckFeasible(program, result);
            result = solver.Solve();
        }

        Certificates.Check(program, result);
    }

    [Fact]
    public void Cancellation_and_the_time_limit_are_statuses_after_which_the_solver_goes_on()
    {
        var program = RandomPrograms.Solvable(new Random(1), 60, 90);
        var solver = new SimplexSolver(program);
        var cancelled = solver.Solve(new CancellationToken(canceled: true));
        Assert.Equal((SolveStatus.Canceled, 0), (cancelled.Status, cancelled.Statistics.Pivots));
        solver.Options = new() { TimeLimit = TimeSpan.Zero };
        Assert.Equal(SolveStatus.TimeLimit, solver.Solve().Status);
        solver.Options = new() { PivotLimit = 3 };
        Assert.False(solver.Solve().Statistics.WarmStart);
        solver.Options = new();
        Assert.Equal(SolveStatus.Canceled, solver.Solve(new CancellationToken(canceled: true)).Status);
        Certificates.Check(program, solver.Solve());
    }

    [Fact]
    public void A_result_keeps_its_values_and_refuses_what_it_does_not_hold()
    {
        var program = new LinearProgram();
        var x = program.AddVariable(cost: 1);
        var row = program.AddConstraint(x >= 2);
        var solver = new SimplexSolver(program);
        var first = solver.Solve();
        program.Remove(x);
        var successor = program.AddVariable(0, 0, 1, [row], [1]);
        var second = solver.Solve();

        Assert.Equal((2, 1), (first.Value(x), first.Dual(row)));
        Assert.Throws<ArgumentException>(() => first.Value(successor));
        Assert.Throws<ArgumentException>(() => first.Value(new LinearProgram().AddVariable()));
        Assert.Throws<InvalidOperationException>(() => first.FarkasRay(row));
        Assert.Throws<InvalidOperationException>(() => first.UnboundedRay(x));
        Assert.True(second.FarkasRay(row) > 0);
        Assert.Throws<InvalidOperationException>(() => second.Objective);
        Assert.Throws<InvalidOperationException>(() => second.Value(successor));
        Assert.Throws<InvalidOperationException>(() => second.Dual(row));
    }

    [Fact]
    public void Options_refuse_nonsense()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new SimplexOptions { PrimalTolerance = 0 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new SimplexOptions { DualTolerance = double.NaN });
        Assert.Throws<ArgumentOutOfRangeException>(() => new SimplexOptions { TimeLimit = TimeSpan.MinValue });
        Assert.Throws<ArgumentOutOfRangeException>(() => new SimplexOptions { PivotLimit = -1 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new SimplexOptions { Method = (SimplexMethod)3 });
    }

    [SeededProperty(MaxTest = 200)]
    public void Generating_the_rows_of_a_program_solves_it(Seed seed)
    {
        var whole = RandomPrograms.WellScaled(seed.NewRandom());
        var program = new LinearProgram(whole.Sense) { ObjectiveConstant = whole.ObjectiveConstant };
        var twins = whole.Variables.ToDictionary(
            x => x, x => program.AddVariable(whole.GetCost(x), whole.GetLower(x), whole.GetUpper(x)));
        var rows = new Queue<Constraint>(whole.Constraints);
        var pivots = 0L;
        var result = new SimplexSolver(program).Generate(round =>
        {
            Assert.True(round.Statistics.Pivots >= pivots);
            pivots = round.Statistics.Pivots;
            if (rows.TryDequeue(out var row))
            {
                var sum = LinearExpression.Sum(whole.GetRow(row).Select(e => e.Coefficient * twins[e.Variable]));
                program.AddConstraint(sum.Between(whole.GetLower(row), whole.GetUpper(row)));
            }
        });
        Certificates.CheckSameOutcome(new SimplexSolver(whole).Solve(), result);
    }

    [Fact]
    public void Generation_without_end_can_be_cancelled()
    {
        var program = new LinearProgram();
        using var source = new CancellationTokenSource();
        var result = new SimplexSolver(program).Generate(
            _ =>
            {
                program.AddVariable(cost: 1);
                if (program.Variables.Count == 3)
                    source.Cancel();
            },
            source.Token);
        Assert.Equal((SolveStatus.Canceled, 3), (result.Status, program.Variables.Count));
    }
}
