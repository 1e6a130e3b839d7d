namespace Boxstep.Tests;

public class ConflictSearchTests
{
    [SeededProperty(MaxTest = 1000)]
    public void A_conflict_is_infeasible_and_feasible_without_any_one_limit(Seed seed)
    {
        var random = seed.NewRandom();
        var program = ConflictProofs.SmallProgram(random);
        var solver = new SimplexSolver(program);
        if (random.Next(2) == 0)
            solver.Solve();
        var conflict = solver.FindConflict();

        if (IsFeasible(program))
            Assert.Equal((SolveStatus.Optimal, 0), (conflict.Status, conflict.Limits.Count));
        else
            ConflictProofs.CheckIrreducible(program, conflict, IsFeasible);
    }

    [SeededProperty(MaxTest = 500)]
    public void Badly_scaled_and_degenerate_programs_get_a_conflict_with_a_ray_that_proves_it(Seed seed)
    {
        var solver = new SimplexSolver(RandomPrograms.Any(seed.NewRandom()));
        var (status, conflict) = (solver.Solve().Status, solver.FindConflict());
        Assert.Equal(status == SolveStatus.Infeasible, conflict.Status == SolveStatus.Infeasible);
        if (status != SolveStatus.Infeasible)
            return;
        var subsystem = conflict.ToLinearProgram();
        var result = new SimplexSolver(subsystem).Solve();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Certificates.Check(subsystem, result);
    }

    [Fact]
    public void Crossed_bounds_are_named()
    {
        var program = new LinearProgram();
        program.AddConstraint(program.AddVariable(lower: 3, upper: 2, name: "x") <= 9);
        Assert.Equal(["x >= 3", "x <= 2"], new SimplexSolver(program).FindConflict().Limits.Select(x => $"{x}"));
    }

    [Fact]
    public void The_search_leaves_the_program_and_the_solver_as_they_are()
    {
        var program = LpFile.Read(Samples.PathOf("overbooked.lp"));
        var (solver, text) = (new SimplexSolver(program), program.ToString());
        solver.Solve();
        solver.FindConflict();
        solver.FindRepair();
        Assert.Equal((text, 0), (program.ToString(), solver.Solve().Statistics.Pivots));
    }

    [Fact]
    public void A_search_that_is_stopped_claims_nothing()
    {
        var solver = new SimplexSolver(LpFile.Read(Samples.PathOf("overbooked.lp")));
        var conflict = solver.FindConflict(new CancellationToken(canceled: true));
        Assert.Equal(
            (SolveStatus.Canceled, false, 0), (conflict.Status, conflict.IsIrreducible, conflict.Limits.Count));
    }

    private static bool IsFeasible(LinearProgram program) =>
        ExactSimplex.Solve(program).Status != SolveStatus.Infeasible;
}
