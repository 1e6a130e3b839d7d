namespace Boxstep.Tests;

public class StoppedSolveTests
{
    private static readonly CancellationToken Canceled = new(canceled: true);

    [Theory]
    [InlineData(250, 250)]
    [InlineData(1000, 4)]
    public void A_dense_and_a_sparse_elimination_stop_and_can_be_done_again(int order, int entriesPerColumn)
    {
        var (matrix, random) = (new SparseMatrix(), new Random(1));
        matrix.Reset(order, order, order * (entriesPerColumn + 1));
        for (var j = 0; j < order; j++)
        {
            foreach (var i in random.GetItems([.. Enumerable.Range(0, order)], entriesPerColumn).Append(j).Distinct())
                matrix.Add(i, j, i == j ? entriesPerColumn + 1 : random.NextDouble() + 0.01);
        }
        var (watch, columns) = (new DeadlineWatch(), Enumerable.Range(0, order).ToArray());
        var factors = new BasisFactorization(matrix, watch);

        watch.Start(new Deadline(null, Canceled));
        Assert.Throws<OperationCanceledException>(() => factors.TryFactorize(columns));
        Assert.False(columns.All(factors.HasPivotAt));

        watch.Start(default);
        Assert.True(factors.TryFactorize(columns));
        var unit = new IndexedVector();
        unit.EnsureDimension(order);
        factors.SolveEntering(matrix.Column(7), unit);
        Assert.All(columns, j => Assert.Equal(j == 7 ? 1 : 0, unit[j], 1e-9));
    }

    [Fact]
    public void A_basis_with_too_many_variables_survives_a_stop_and_new_rows()
    {
        var program = DensePacking(new Random(2), rows: 250, columns: 270);
        var solver = new SimplexSolver(program);
        foreach (var variable in program.Variables)
            solver.SetBasisStatus(variable, BasisStatus.Basic);
        foreach (var constraint in program.Constraints)
            solver.SetBasisStatus(constraint, BasisStatus.AtUpper);

        Assert.Equal(SolveStatus.Canceled, solver.Solve(Canceled).Status);

        // No repair has taken place, so the factorisation did not come to its end.
        Assert.All(program.Variables, variable => Assert.Equal(BasisStatus.Basic, solver.GetBasisStatus(variable)));
        foreach (var variable in program.Variables.Take(5).ToList())
            program.AddConstraint(0, 0.5, [variable], [1]);
        var result = solver.Solve();
        Assert.Equal((SolveStatus.Optimal, true), (result.Status, result.Statistics.WarmStart));
        Certificates.Check(program, result);
    }

    [SeededProperty(MaxTest = 150)]
    public void A_solve_that_is_stopped_anywhere_can_be_edited_and_finished(Seed seed)
    {
        var random = seed.NewRandom();
        var program = random.Next(30) == 0 ? DensePacking(random, 200, 260) : RandomPrograms.WellScaled(random);
        var options = new SimplexOptions { Method = random.GetItems(Enum.GetValues<SimplexMethod>(), 1)[0] };
        var solver = new SimplexSolver(program, options);
        for (var round = 0; round < 8; round++)
        {
            var stopped = solver.Solve(TickingClock.PassesAtLook(1 + random.Next(3 + program.Constraints.Count / 2)));
            if (stopped.HasSolution)
                Certificates.CheckFeasible(program, stopped);
            solver.Options = options with { Presolve = random.Next(2) == 0 };
            if (random.Next(8) == 0)
                solver.ClearBasis();
            if (random.Next(2) == 0)
                RandomPrograms.Edit(random, program, solver);
        }
        Certificates.Check(program, solver.Solve());
    }

    [Theory]
    [InlineData(true, 24)]
    [InlineData(false, 8)]
    public void A_cold_solve_can_be_stopped_at_every_look_and_finished(bool presolve, int leastLooksBeforePivots)
    {
        var program = WidePlan();
        var looksBeforePivots = StopAtEveryLook(() => new SimplexSolver(program, new() { Presolve = presolve }));
        Assert.InRange(looksBeforePivots, leastLooksBeforePivots, int.MaxValue);
    }

    [Fact]
    public void Following_a_large_edit_can_be_stopped_at_every_look_and_finished()
    {
        var looksBeforePivots = StopAtEveryLook(() =>
        {
            var program = new LinearProgram(Sense.Maximize);
            var old = AddColumns(program, AddRows(program), 1500);
            var solver = new SimplexSolver(program);
            var first = solver.Solve();
            foreach (var x in AddColumns(program, AddRows(program), 4200))
                program.SetCost(x, 0);
            program.SetUpper(old.First(x => first.Value(x) > 0), 0);
            return solver;
        });
        Assert.InRange(looksBeforePivots, 3, int.MaxValue);
    }

    /// <returns>The number of stops that came before the first pivot.</returns>
    private static int StopAtEveryLook(Func<SimplexSolver> prepare)
    {
        var reference = prepare();
        var whole = reference.Solve();
        Certificates.Check(reference.Program, whole);
        for (var (look, early) = (1, 0); ; look++)
        {
            var solver = prepare();
            var stopped = solver.Solve(TickingClock.PassesAtLook(look));
            if (stopped.Status == SolveStatus.Optimal)
                return early;
            Assert.Equal(SolveStatus.TimeLimit, stopped.Status);
            Assert.Throws<InvalidOperationException>(() => stopped.ReducedCost(solver.Program.Variables.Last()));
            early += stopped.Statistics.Pivots == 0 ? 1 : 0;

            // The basis can be read at any stop, and the solve taken up with or without that.
            if (look % 2 == 0)
                solver.GetBasisStatus(solver.Program.Variables.First());
            Certificates.CheckSameOutcome(whole, solver.Solve());
        }
    }

    /// <summary>Many entries and few pivots, with work for presolve: fixed columns, and twins of rows.</summary>
    private static LinearProgram WidePlan()
    {
        var program = new LinearProgram(Sense.Maximize);
        var rows = AddRows(program);
        AddColumns(program, rows, 5000);
        foreach (var entries in rows[..8].Select(program.GetRow))
        {
            program.AddConstraint(
                0, 30, [.. entries.Select(e => e.Variable)], [.. entries.Select(e => 2 * e.Coefficient)]);
        }

        return program;
    }

    /// <summary>Only the first eight will bind.</summary>
    private static Constraint[] AddRows(LinearProgram program) =>
        [.. Enumerable.Range(0, 400).Select(i => program.AddConstraint(0, i < 8 ? 20 : 1e5))];

    private static Variable[] AddColumns(LinearProgram program, Constraint[] rows, int count)
    {
        var (random, columns) = (new Random(1), new Variable[count]);
        for (var j = 0; j < count; j++)
        {
            Constraint[] some = [rows[j % 8], .. random.GetItems<Constraint>(rows.AsSpan(8), 19)];
            var entries = Array.ConvertAll(some, _ => 1 + 20 * random.NextDouble());
            columns[j] = program.AddVariable(1 + random.NextDouble(), 0, j % 10 == 0 ? 0 : 100, some, entries);
        }

        return columns;
    }

    /// <summary>Every row has a heavy column of its own, so that most of the optimal basis is dense.</summary>
    private static LinearProgram DensePacking(Random random, int rows, int columns)
    {
        var program = new LinearProgram(Sense.Maximize);
        Constraint[] limits = [.. Enumerable.Range(0, rows).Select(_ => program.AddConstraint(0, rows))];
        for (var j = 0; j < columns; j++)
        {
            double[] entries = [.. limits.Select((_, i) => i == j % rows ? rows : 0.1 + random.NextDouble())];
            program.AddVariable(1 + random.NextDouble() / 10, 0, 10, limits, entries);
        }
        return program;
    }
}
