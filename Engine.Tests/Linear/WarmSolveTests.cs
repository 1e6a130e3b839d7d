namespace Boxstep.Tests;

public class WarmSolveTests
{
    [SeededProperty(MaxTest = 400)]
    public void After_any_edits_warm_equals_cold(Seed seed)
    {
        var random = seed.NewRandom();
        var program = RandomPrograms.Any(random);
        var solver = new SimplexSolver(program, new() { Method = (SimplexMethod)random.Next(3) });
        var warm = solver.Solve();
        for (var round = 0; round < 8; round++)
        {
            for (var edits = random.Next(1, 6); edits > 0; edits--)
                RandomPrograms.Edit(random, program, solver);
            Assert.True(solver.Solve(warm).Statistics.WarmStart);
            Certificates.Check(program, warm);
            Certificates.CheckSameOutcome(new SimplexSolver(program).Solve(), warm);
        }
    }

    [SeededProperty]
    public void An_optimal_basis_needs_no_pivot_however_it_is_handed_on(Seed seed)
    {
        var program = RandomPrograms.Solvable(seed.NewRandom(), 30, 40);
        SimplexSolver solver = new(program), copier = new(program), loader = new(program);
        var first = solver.Solve();
        foreach (var x in program.Variables)
            copier.SetBasisStatus(x, solver.GetBasisStatus(x));
        foreach (var row in program.Constraints)
            copier.SetBasisStatus(row, solver.GetBasisStatus(row));
        var saved = solver.SaveState();
        loader.RestoreState(saved);
        solver.RestoreState(saved);

        var again = new[] { solver, copier, loader }.Select(each => each.Solve().Statistics).ToArray();
        Assert.All(again, statistics => Assert.Equal((0, true), (statistics.Pivots, statistics.WarmStart)));
        Assert.Equal(0, again[0].Factorizations);
        solver.ClearBasis();
        var cold = solver.Solve();
        Assert.False(cold.Statistics.WarmStart);
        Certificates.CheckSameOutcome(first, cold);
    }

    [SeededProperty]
    public void Any_statuses_are_repaired(Seed seed)
    {
        var random = seed.NewRandom();
        var program = RandomPrograms.Any(random);
        var (solver, share) = (new SimplexSolver(program), random.NextDouble());
        BasisStatus Draw() => random.NextDouble() < share ? BasisStatus.Basic : (BasisStatus)random.Next(3);
        foreach (var x in program.Variables)
            solver.SetBasisStatus(x, Draw());
        foreach (var row in program.Constraints)
            solver.SetBasisStatus(row, Draw());

        Certificates.Check(program, solver.Solve());
        var statuses = program.Variables.Select(solver.GetBasisStatus)
            .Concat(program.Constraints.Select(solver.GetBasisStatus));
        Assert.Equal(program.Constraints.Count, statuses.Count(status => status == BasisStatus.Basic));
    }

    [Fact]
    public void New_columns_new_rows_and_removed_nonbasic_columns_keep_the_factors()
    {
        var (program, solver, x, rows) = Transport();
        solver.Solve();

        // Factors wear out in time, so start from new ones.
        var status = solver.GetBasisStatus(x[0]);
        solver.SetBasisStatus(x[0], status == BasisStatus.Basic ? BasisStatus.AtLower : BasisStatus.Basic);
        solver.SetBasisStatus(x[0], status);
        var before = solver.Solve();
        var shortcut = program.AddVariable(0, 0, double.PositiveInfinity, [rows[0], rows[^1]], [1, 1]);
        program.Remove(x.First(each => solver.GetBasisStatus(each) != BasisStatus.Basic));
        var widened = solver.Solve();
        Certificates.Check(program, widened);
        program.AddConstraint(shortcut <= widened.Value(shortcut) / 2);
        var cut = solver.Solve();
        Certificates.Check(program, cut);

        Assert.True(widened.Objective < cut.Objective && cut.Objective < before.Objective);
        Assert.Equal((0, 0), (widened.Statistics.Factorizations, cut.Statistics.Factorizations));
    }

    [Fact]
    public void Removing_a_basic_column_or_a_binding_row_that_has_a_twin_takes_hardly_a_pivot()
    {
        var (program, solver, x, rows) = Transport();
        var first = solver.Solve();
        foreach (var used in x.Where(each => first.Value(each) > 0))
        {
            var column = program.GetColumn(used);
            var (cost, ends) = (program.GetCost(used), column.Select(entry => entry.Constraint).ToArray());
            var twin = program.AddVariable(cost + 1e-3, 0, 100, ends, [1, 1]);
            solver.Solve();
            program.Remove(used);
            Assert.Equal(1, solver.Solve().Statistics.Pivots);
            Assert.Equal(BasisStatus.Basic, solver.GetBasisStatus(twin));
        }

        foreach (var full in rows[..12].Where(row => first.Dual(row) != 0))
        {
            var entries = program.GetRow(full);
            program.AddConstraint(0, 12 + 1e-5, [.. entries.Select(e => e.Variable)], [.. entries.Select(_ => 1.0)]);
            solver.Solve();
            program.Remove(full);
            var result = solver.Solve();
            Certificates.Check(program, result);
            Assert.InRange(result.Statistics.Pivots, 0, 2);
        }
    }

    [Fact]
    public void Changes_of_bounds_and_costs_come_to_allocate_nothing()
    {
        var (program, solver, x, _) = Transport();
        var (result, pivots) = (solver.Solve(), 0L);
        void Rounds()
        {
            for (var round = 0; round < 2000; round++)
            {
                program.SetUpper(x[round * 7 % x.Length], round % 3 == 0 ? 1 : 100);
                program.SetCost(x[round * 11 % x.Length], 1 + round % 17);
                pivots += solver.Solve(result).Statistics.Pivots;
            }
        }

        Rounds();
        Assert.Equal(0, AllocatedBy(Rounds));
        Assert.True(pivots > 1000);
    }

    [Fact]
    public void Adding_and_removing_columns_and_rows_uses_the_same_memory_again()
    {
        var (program, solver, x, rows) = Transport();
        var (result, columns, cuts) = (solver.Solve(), new Queue<Variable>(), new Queue<Constraint>());
        void Rounds()
        {
            for (var round = 0; round < 25_000; round++)
            {
                var (plant, market) = (rows[round % 12], rows[12 + round % 11]);
                columns.Enqueue(program.AddVariable(round % 5, 0, 1, [plant, market], [1, 1]));
                if (columns.Count > 100)
                    program.Remove(columns.Dequeue());
                if (round % 50 != 0)
                    continue;
                cuts.Enqueue(program.AddConstraint(0, 5, [x[round % 143], x[^1]], [1, 1]));
                if (cuts.Count > 5)
                    program.Remove(cuts.Dequeue());
                solver.Solve(result);
            }
        }

        Rounds();
        Assert.InRange(AllocatedBy(Rounds), 0, 100_000);
        Assert.Equal(x.Length + 101, program.Columns.SlotCount);
        Certificates.Check(program, solver.Solve());
    }

    private static long AllocatedBy(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>Twelve plants supply twelve markets.</summary>
    private static (LinearProgram, SimplexSolver, Variable[], Constraint[]) Transport()
    {
        var (program, random) = (new LinearProgram(), new Random(1));
        var rows = Enumerable.Range(0, 24)
            .Select(i => i < 12 ? program.AddConstraint(0, 12) : program.AddConstraint(10, 10)).ToArray();
        var x = Enumerable.Range(0, 144)
            .Select(k => program.AddVariable(random.Next(5, 50), 0, 100, [rows[k / 12], rows[12 + k % 12]], [1, 1]));
        return (program, new SimplexSolver(program), x.ToArray(), rows);
    }
}
