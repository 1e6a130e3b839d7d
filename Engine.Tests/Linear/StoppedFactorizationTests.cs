namespace Boxstep.Tests;

public class StoppedFactorizationTests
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
            var limit = TimeSpan.FromMicroseconds(random.Next(20 + program.NonzeroCount / 8));
            var stopped = solver.Solve(new Deadline(limit, CancellationToken.None));
            if (stopped.HasSolution)
                Certificates.CheckFeasible(program, stopped);
            if (random.Next(2) == 0)
                RandomPrograms.Edit(random, program, solver);
        }
        Certificates.Check(program, solver.Solve());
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
