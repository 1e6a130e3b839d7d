namespace Boxstep.Tests;

public class IntegerConflictSearchTests
{
    private const double Reach = 300;

    [SeededProperty(MaxTest = 200)]
    public void A_conflict_has_no_solution_and_has_one_without_any_one_limit(Seed seed)
    {
        var program = NarrowProgram(seed.NewRandom());
        foreach (var third in program.Variables.Skip(2))
            program.SetInteger(third, false);
        var conflict = new MipSolver(program).FindConflict();
        if (IsFeasible(program))
            Assert.Equal(SolveStatus.Optimal, conflict.Status);
        else if (conflict.IsIrreducible)
            ConflictProofs.CheckIrreducible(program, conflict, IsFeasible);
        else
            Assert.False(IsFeasible(conflict.ToLinearProgram()));
    }

    [Fact]
    public void Nearly_all_conflicts_that_need_whole_numbers_are_shown_to_be_irreducible()
    {
        var conflicts = Enumerable.Range(0, 400).Select(seed => new MipSolver(NarrowProgram(new(seed))).FindConflict())
            .Where(conflict => conflict.Limits.Any(limit => limit.Kind == LimitKind.Integrality)).ToList();
        Assert.InRange(conflicts.Count, 30, 400);
        Assert.InRange(conflicts.Count(conflict => !conflict.IsIrreducible), 0, conflicts.Count / 10);
    }

    [Fact]
    public void A_few_limits_among_many_take_few_searches()
    {
        var program = new LinearProgram();
        Variable[] items = [.. Enumerable.Range(0, 300).Select(j => program.AddBinary(name: $"x{j}"))];
        foreach (var (x, next) in items.Zip(items.Skip(1)))
            program.AddConstraint(x + next <= 1);
        program.AddConstraint(items[100] + items[102] <= 1, "third side");
        program.AddConstraint(items[100] + items[101] + items[102] >= 1.2, "quota");
        var conflict = new MipSolver(program).FindConflict();

        ConflictProofs.CheckIrreducible(program, conflict, IsFeasible);
        Assert.InRange(conflict.Solves, 1, 80);
    }

    [SeededProperty(MaxTest = 200)]
    public void A_repair_is_the_cheapest_that_has_a_whole_solution(Seed seed)
    {
        var program = NarrowProgram(seed.NewRandom());
        var repair = new MipSolver(program).FindRepair(limit => limit.Variable is null ? 2 : double.PositiveInfinity);

        var box = program.Clone();
        foreach (var row in box.Constraints)
            box.Remove(row);
        var variables = program.Variables.ToList();
        var least = MipChecks.Solutions(box).Min(point => program.Constraints.Sum(row =>
        {
            var sum = program.GetRow(row).Sum(term => term.Coefficient * point[variables.IndexOf(term.Variable)]);
            return 2 * Math.Max(0, Math.Max(program.GetLower(row) - sum, sum - program.GetUpper(row)));
        }));
        Assert.Equal((SolveStatus.Optimal, least), (repair.Status, repair.Cost));
        repair.ApplyTo(program);
        Assert.NotEmpty(MipChecks.Solutions(program));
    }

    [Fact]
    public void A_result_starts_a_solve_of_a_clone()
    {
        var program = new LinearProgram(Sense.Maximize);
        var (x, gone) = (program.AddInteger(cost: 1), program.AddBinary());
        var cap = program.AddConstraint(2 * x <= 7);
        var best = new MipSolver(program).Solve();
        var whatIf = program.Clone();
        whatIf.Remove(gone);
        whatIf.SetUpper(cap, 9);
        var better = new MipSolver(whatIf).Solve(start: best);
        Assert.Equal(
            (3, 1, 9, "Optimal, objective 4"), (best.Value(x), best.Slack(cap), better.Value(2 * x + 1), $"{better}"));
    }

    /// <summary>Rows so narrow that whole numbers often miss them.</summary>
    private static LinearProgram NarrowProgram(Random random)
    {
        var program = new LinearProgram();
        for (var j = random.Next(1, 4); j > 0; j--)
            program.AddInteger(random.Next(5), random.Next(-2, 1), random.Next(1, 4));
        for (var i = random.Next(1, 4); i > 0; i--)
        {
            var lower = random.Next(-6, 7);
            var sum = program.Variables.Sum(x => random.Next(-5, 6) * x);
            program.AddConstraint(sum.Between(lower, lower + random.Next(4)));
        }

        return program;
    }

    /// <summary>
    /// A plain branch-and-bound in rational arithmetic. With coefficients this small, a program that has a solution has
    /// one within the bounds that are given to free integers.
    /// </summary>
    private static bool IsFeasible(LinearProgram source)
    {
        var program = source.Clone();
        program.SetObjective(0);
        foreach (var x in program.Variables.Where(program.IsInteger))
            program.SetBounds(x, Math.Max(-Reach, program.GetLower(x)), Math.Min(Reach, program.GetUpper(x)));
        return Search(program);

        static bool Search(LinearProgram node)
        {
            if (ExactSimplex.Solve(node).Status == SolveStatus.Infeasible)
                return false;
            var open = node.Variables.Where(x => node.IsInteger(x) && node.GetLower(x) < node.GetUpper(x)).ToList();
            if (open.Count == 0)
                return true;
            var middle = Math.Floor((node.GetLower(open[0]) + node.GetUpper(open[0])) / 2);
            var (below, above) = (node.Clone(), node.Clone());
            below.SetUpper(open[0], middle);
            above.SetLower(open[0], middle + 1);
            return Search(below) || Search(above);
        }
    }
}
