using static Boxstep.Tests.MipChecks;

namespace Boxstep.Tests;

public class MipProperties
{
    private static readonly MipFeatures[] Parts =
        [.. Enum.GetValues<MipFeatures>().Where(feature => int.IsPow2((int)feature))];

    [SeededProperty(MaxTest = 400)]
    public void The_solver_equals_enumeration_with_any_parts_on_or_off(Seed seed)
    {
        var random = seed.NewRandom();
        var program = new RandomMips(random).Tiny();
        var expected = Enumerate(program);
        foreach (var features in Choices(random))
            AssertAgrees(program, Solve(program, features), expected);
    }

    [SeededProperty(MaxTest = 200)]
    public void No_part_changes_the_optimum_of_a_plain_search(Seed seed)
    {
        var random = seed.NewRandom();
        var program = new RandomMips(random).Small();
        var expected = PlainOutcome(program);
        foreach (var features in Choices(random))
            AssertAgrees(program, Solve(program, features), expected);
    }

    [SeededProperty(MaxTest = 100)]
    public void A_stopped_search_encloses_the_optimum_and_goes_on_where_it_was(Seed seed)
    {
        var random = seed.NewRandom();
        var program = new RandomMips(random).Small();
        var options = new MipOptions { Features = MipFeatures.All & ~MipFeatures.Cuts };
        var whole = new MipSolver(program, options).Solve();
        var solver = new MipSolver(program, options with { NodeLimit = random.Next(1, 5) });
        var (result, nodes) = (solver.Solve(), 0L);
        for (; result.Status == SolveStatus.IterationLimit; result = solver.Solve())
        {
            nodes += result.Statistics.Nodes;
            if (whole.Status == SolveStatus.Optimal)
                AssertEncloses(program, result, whole.Objective);
        }

        // A stop within a round lets the two lanes share what they know, so the counts differ a little.
        AssertAgrees(program, result, (whole.Status, whole.HasSolution ? whole.Objective : 0));
        Assert.InRange(nodes + result.Statistics.Nodes, whole.Statistics.Nodes / 2, 2 * whole.Statistics.Nodes);
    }

    [SeededProperty(MaxTest = 100)]
    public void A_solve_after_edits_equals_a_plain_search(Seed seed)
    {
        var random = seed.NewRandom();
        var program = new RandomMips(random).Small();
        var solver = new MipSolver(program);
        solver.Solve();
        for (var edit = 0; edit < 3; edit++)
        {
            Edit(program, random);
            AssertAgrees(program, solver.Solve(), PlainOutcome(program));
        }
    }

    [SeededProperty(MaxTest = 200)]
    public void Any_start_leaves_the_optimum_as_it_is(Seed seed)
    {
        var random = seed.NewRandom();
        var program = new RandomMips(random).Tiny();
        var share = random.Next(1, 4) / 3.0;
        var start = program.Variables.Where(_ => random.NextDouble() < share)
            .ToDictionary(variable => variable, _ => random.Next(-1, 5) / 2.0);
        AssertAgrees(program, new MipSolver(program).Solve(start), Enumerate(program));
    }

    [SeededProperty(MaxTest = 150)]
    public void Rows_that_are_held_back_as_lazy_constraints_give_the_same_optimum(Seed seed)
    {
        var random = seed.NewRandom();
        var program = new RandomMips(random).Small();
        var (expected, relaxed) = (PlainOutcome(program), program.Clone());
        var held = new List<(LinearRelation Relation, Predicate<MipPoint> IsViolated)>();
        foreach (var row in relaxed.Constraints.Where(_ => random.Next(3) == 0).ToList())
        {
            var (terms, lower, upper) = (relaxed.GetRow(row), relaxed.GetLower(row), relaxed.GetUpper(row));
            held.Add((
                LinearExpression.Sum(terms.Select(term => term.Coefficient * term.Variable)).Between(lower, upper),
                point => terms.Sum(term => term.Coefficient * point.Value(term.Variable)) is var sum
                    && (sum < lower - 1e-9 || sum > upper + 1e-9)));
            relaxed.Remove(row);
        }

        MipSeparator separator = point => held.Where(row => row.IsViolated(point)).Select(row => row.Relation);
        var userCuts = random.Next(2) == 0 ? separator : null;
        var result = new MipSolver(relaxed) { LazyConstraints = separator, UserCuts = userCuts }.Solve();
        if (new SimplexSolver(relaxed).Solve().Status == SolveStatus.Unbounded && result.Status == SolveStatus.Stalled)
            return;
        AssertAgrees(relaxed, result, expected);
    }

    /// <summary>All parts, one alone, all but one, and two sets drawn at random.</summary>
    private static MipFeatures[] Choices(Random random) =>
    [
        MipFeatures.All,
        Parts[random.Next(Parts.Length)],
        MipFeatures.All & ~Parts[random.Next(Parts.Length)],
        MipFeatures.All & (MipFeatures)random.Next(),
        MipFeatures.All & ~MipFeatures.Presolve & (MipFeatures)(random.Next() | random.Next()),
    ];

    private static MipResult Solve(LinearProgram program, MipFeatures features) =>
        new MipSolver(program, new() { Features = features }).Solve();

    private static (SolveStatus, double) PlainOutcome(LinearProgram program)
    {
        var result = new MipSolver(program, new() { Features = MipFeatures.None, Gap = 0 }).Solve();
        return (result.Status, result.HasSolution ? result.Objective : 0);
    }

    private static void Edit(LinearProgram program, Random random)
    {
        var variable = program.Variables.ElementAt(random.Next(program.Variables.Count));
        var row = program.Constraints.ElementAtOrDefault(random.Next(program.Constraints.Count));
        switch (program.Contains(row) ? random.Next(6) : 0)
        {
            case 0: program.SetCost(variable, 2 * program.GetCost(variable)); break;
            case 1: program.SetBounds(row, program.GetLower(row) - 1, program.GetUpper(row) - 1); break;
            case 2: program.Remove(row); break;
            case 3: program.Remove(variable); break;
            case 4: program.SetInteger(variable, false); break;
            default: program.SetCoefficient(row, program.AddBinary(program.GetCost(variable)), 1); break;
        }
    }
}
