namespace Boxstep.Tests;

public class PresolverTests
{
    [SeededProperty(MaxTest = 1000)]
    public void A_presolved_solve_equals_a_plain_one(Seed seed)
    {
        var program = RandomPrograms.Any(seed.NewRandom());
        var presolved = new SimplexSolver(program).Solve();
        Certificates.Check(program, presolved);
        Certificates.CheckSameOutcome(new SimplexSolver(program, new() { Presolve = false }).Solve(), presolved);
    }

    /// <summary>The solve of the whole program would mend a wrong undo, so only its pivots show one.</summary>
    [SeededProperty(MaxTest = 1000)]
    public void Postsolve_gives_an_optimal_basis(Seed seed)
    {
        var random = seed.NewRandom();
        var program = RandomPrograms.Solvable(random, random.Next(20), random.Next(30));
        var engine = new SimplexEngine(new PivotBudget());
        var mirror = new ProgramMirror(program, engine);
        mirror.Update();
        engine.Budget.Start(default, null);
        mirror.Restore(Presolver.FindBasis(engine, new SimplexOptions()));

        var pivots = engine.Budget.Pivots;
        Assert.Equal(SolveStatus.Optimal, engine.Solve(new SimplexOptions(), isCold: false));
        Assert.Equal((pivots, 0), (engine.Budget.Pivots, engine.Solution.Repairs));
    }

    [Fact]
    public void Loose_bounds_lie_just_beyond_what_the_rows_allow()
    {
        var program = new LinearProgram();
        var (x, y, z) = (program.AddVariable(), program.AddVariable(), program.AddVariable(lower: -1e30));
        program.AddConstraint(x + 2 * y <= 4);
        program.AddConstraint(z + y >= 5);
        var engine = new SimplexEngine(new PivotBudget());
        new ProgramMirror(program, engine).Update();
        var shrinking = new ShrinkingProgram(engine.Solution.Program, engine.Budget.Watch);

        LooseBounds.Sweep(shrinking);

        Assert.InRange(shrinking.ColumnBounds(x.Slot).Upper, 4.001, 4.1);
        Assert.InRange(shrinking.ColumnBounds(y.Slot).Upper, 2.001, 2.1);
        Assert.InRange(shrinking.ColumnBounds(z.Slot).Lower, 2.9, 2.999);
        Assert.Equal((0, false), (shrinking.ColumnBounds(x.Slot).Lower, shrinking.ColumnBounds(z.Slot).HasUpper));
    }

    [Fact]
    public void A_chain_of_equations_needs_no_pivot()
    {
        var program = new LinearProgram();
        var x = Enumerable.Range(0, 200).Select(_ => program.AddVariable(cost: 1)).ToArray();
        var links = x.Zip(x[1..], (a, b) => program.AddConstraint(b - a == 1)).ToArray();
        var start = program.AddConstraint(2 * x[0] >= 6);
        program.AddConstraint(-3 * x[0] <= 0);

        var result = new SimplexSolver(program).Solve();
        Assert.Equal(0, result.Statistics.Pivots);
        Assert.Equal((202, 100, 199), (result.Value(x[^1]), result.Dual(start), result.Dual(links[0])));
    }
}
