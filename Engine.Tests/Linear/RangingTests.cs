namespace Boxstep.Tests;

public class RangingTests
{
    [SeededProperty(MaxTest = 300)]
    public void A_cost_keeps_the_basis_within_its_range_and_no_further(Seed seed)
    {
        var (random, program, solver, first) = Solved(seed);
        var x = program.Variables.ElementAt(random.Next(program.Variables.Count));
        var (cost, range) = (program.GetCost(x), solver.CostRange(x));
        Probe(random, solver, cost, range, value => program.SetCost(x, value), first.Value(x));
    }

    [SeededProperty(MaxTest = 300)]
    public void A_binding_bound_keeps_the_basis_within_its_range_and_no_further(Seed seed)
    {
        var (random, program, solver, first) = Solved(seed);
        var row = program.Constraints.ElementAt(random.Next(program.Constraints.Count));
        var (lower, upper, status) = (program.GetLower(row), program.GetUpper(row), solver.GetBasisStatus(row));
        if (status is BasisStatus.Basic or BasisStatus.Free)
            return;
        var movesLower = lower == upper || status == BasisStatus.AtLower;
        var movesUpper = lower == upper || status == BasisStatus.AtUpper;
        Probe(random, solver, movesLower ? lower : upper, solver.BoundRange(row), Set, first.Dual(row));

        void Set(double value) => program.SetBounds(row, movesLower ? value : lower, movesUpper ? value : upper);
    }

    [Fact]
    public void A_slack_bound_ranges_from_the_activity_outwards()
    {
        var program = new LinearProgram();
        var x = program.AddVariable(cost: 1, lower: 2);
        var (ceiling, floor) = (program.AddConstraint(3 * x <= 10), program.AddConstraint(x >= 1));
        var solver = new SimplexSolver(program);
        solver.Solve();
        Assert.Equal((6, double.PositiveInfinity), solver.BoundRange(ceiling));
        Assert.Equal((double.NegativeInfinity, 2), solver.BoundRange(floor));
    }

    [Fact]
    public void Ranging_refuses_a_basis_that_may_not_be_optimal()
    {
        var program = new LinearProgram();
        var x = program.AddVariable(cost: 1);
        var solver = new SimplexSolver(program);
        Assert.Throws<InvalidOperationException>(() => solver.CostRange(x));
        solver.Solve();
        program.SetCost(x, 2);
        Assert.Throws<InvalidOperationException>(() => solver.CostRange(x));
        solver.Solve();
        solver.SetBasisStatus(x, BasisStatus.Basic);
        Assert.Throws<InvalidOperationException>(() => solver.CostRange(x));
    }

    private static (Random, LinearProgram, SimplexSolver, SimplexResult) Solved(Seed seed)
    {
        var random = seed.NewRandom();
        var plain = RandomPrograms.Solvable(random, random.Next(1, 10), random.Next(1, 14));
        var program = RandomPrograms.Rescaled(random, plain, largestPower: 1);
        var solver = new SimplexSolver(program);
        return (random, program, solver, solver.Solve());
    }

    /// <summary>
    /// Up to one end of the range the objective is linear without a pivot. Beyond it the basis fails.
    /// </summary>
    private static void Probe(
        Random random, SimplexSolver solver, double now, (double, double) range, Action<double> set, double slope)
    {
        var (end, outwards) = random.Next(2) == 0 ? (range.Item1, -1) : (range.Item2, 1);

        // At the very end, rounding decides whether the basis is still optimal.
        var inside = double.IsFinite(end) ? end + 1e-9 * (now - end) : now + 100 * outwards;
        var (basis, objective) = (Statuses(solver), solver.Solve().Objective);
        set(inside);
        var result = solver.Solve();
        Assert.Equal(0, result.Statistics.Pivots);
        Assert.Equal(objective + slope * (inside - now), result.Objective, 1e-6 * (1 + Math.Abs(result.Objective)));
        if (double.IsInfinity(end))
            return;
        set(end + outwards);
        result = solver.Solve();
        var isUnchanged = result.Statistics.Pivots == 0 && basis.SequenceEqual(Statuses(solver));
        Assert.False(result.Status == SolveStatus.Optimal && isUnchanged);
    }

    private static BasisStatus[] Statuses(SimplexSolver solver) =>
        [.. solver.Program.Variables.Select(solver.GetBasisStatus)];
}
