using static Boxstep.Tests.MipChecks;

namespace Boxstep.Tests;

public class ConditionTests
{
    private const double Inf = double.PositiveInfinity;

    [SeededProperty(MaxTest = 300)]
    public void The_solver_equals_enumeration_of_the_alternatives(Seed seed)
    {
        var random = seed.NewRandom();
        var program = RandomProgram(random);
        var expected = EnumerateAlternatives(program);
        foreach (var features in (MipFeatures[])[MipFeatures.All, MipFeatures.All & (MipFeatures)random.Next()])
            AssertRight(program, new MipSolver(program, new() { Features = features }).Solve(), expected);
    }

    [SeededProperty(MaxTest = 100)]
    public void A_solve_follows_edits_of_the_conditions(Seed seed)
    {
        var random = seed.NewRandom();
        var program = RandomProgram(random);
        var solver = new MipSolver(program);
        solver.Solve();
        if (program.Conditions.Sets is [var set, ..])
            program.Conditions.Remove(set);
        AddCondition(program, random);
        AssertRight(program, solver.Solve(), EnumerateAlternatives(program));
        program.Remove(program.Variables.ElementAt(random.Next(program.Variables.Count)));
        AssertRight(program, solver.Solve(), EnumerateAlternatives(program));
    }

    [SeededProperty(MaxTest = 60)]
    public void Files_and_copies_keep_the_conditions(Seed seed)
    {
        var program = RandomProgram(seed.NewRandom());
        var expected = EnumerateAlternatives(program);
        var (lp, free, card) = (new StringWriter(), new StringWriter(), new StringWriter());
        LpFile.Write(program, lp);
        MpsFile.Write(program, free);
        MpsFile.Write(program, card, MpsLayout.Fixed);
        foreach (var twin in new[] { lp, free, card }.Select(text => ProgramFile.Read(Inputs.Text($"{text}"))))
            Assert.Equal(expected, EnumerateAlternatives(twin));
        Assert.Equal(expected, EnumerateAlternatives(program.Clone()));
        using var snapshot = new MemoryStream();
        SnapshotFile.Write(program, snapshot);
        snapshot.Position = 0;
        Assert.Equal(expected, EnumerateAlternatives(SnapshotFile.ReadProgram(snapshot)));
    }

    [Fact]
    public void A_conflict_and_a_repair_keep_to_the_conditions()
    {
        var program = new LinearProgram();
        var (x, y) = (program.AddVariable(name: "x"), program.AddInteger(0, 1, 1, "y"));
        program.AddConstraint(x >= 2, "demand");
        program.AddConstraint(x + program.AddVariable() <= 90, "idle");
        program.Conditions.SetSemiContinuous(x, 10);
        program.Conditions.AddIndicator(y, true, x <= 5);
        var solver = new MipSolver(program);
        var conflict = solver.FindConflict();
        Assert.Equal(
            ["demand >= 2", "y >= 1", "x is 0 or >= 10", "c3 <= 5 if y = 1"],
            conflict.Limits.Select(limit => $"{limit}"));
        Assert.Equal(SolveStatus.Infeasible, new MipSolver(conflict.ToLinearProgram()).Solve().Status);
        Assert.Equal(1, solver.FindRepair().Cost, 1e-9);
    }

    [Fact]
    public void Indicators_bound_a_program_whose_relaxation_is_unbounded()
    {
        var program = new LinearProgram(Sense.Maximize);
        var (x, large) = (program.AddVariable(1), program.AddBinary(-3));
        program.Conditions.AddIndicator(large, true, x <= 1e12);
        program.Conditions.AddIndicator(large, false, x <= 5);
        Assert.Equal(SolveStatus.Unbounded, new SimplexSolver(program).Solve().Status);
        AssertRight(program, new MipSolver(program).Solve(), (SolveStatus.Optimal, 1e12 - 3));
    }

    [Fact]
    public void A_long_set_takes_few_nodes()
    {
        // The least of a wavy function of one variable, which has to be 200.5, on 300 pieces.
        var program = new LinearProgram();
        Variable[] weights = [.. Enumerable.Range(0, 301).Select(k => program.AddVariable(100 * Math.Sin(k)))];
        program.AddConstraint(LinearExpression.Sum(weights) == 1);
        program.AddConstraint(LinearExpression.Sum(weights.Select((weight, k) => k * weight)) == 200.5);
        program.Conditions.AddSos2(weights);
        var result = new MipSolver(program).Solve();
        AssertRight(program, result, (SolveStatus.Optimal, 50 * (Math.Sin(200) + Math.Sin(201))));
        Assert.InRange(result.Statistics.Nodes, 1, 100);
    }

    [Fact]
    public void A_refused_call_changes_nothing()
    {
        var program = new LinearProgram();
        var (x, y, stranger) = (program.AddVariable(), program.AddBinary(), new LinearProgram().AddBinary());
        var (conditions, row) = (program.Conditions, program.AddConstraint(x <= 3, "taken"));
        Assert.Throws<ArgumentException>(() => conditions.AddIndicator(x, true, x <= 1));
        Assert.Throws<ArgumentException>(() => conditions.AddIndicator(stranger, true, x <= 1));
        Assert.Throws<ArgumentException>(() => conditions.AddIndicator(y, true, x <= 1, "taken"));
        Assert.Throws<ArgumentOutOfRangeException>(() => conditions.SetIndicator(row, new(y, true, double.NaN, 1)));
        Assert.Throws<ArgumentOutOfRangeException>(() => conditions.SetSemiContinuous(x, Inf));
        Assert.Throws<ArgumentException>(() => conditions.AddSos1(x, y, x));
        Assert.Throws<ArgumentException>(() => conditions.AddSos2(x, stranger));
        Assert.Throws<ArgumentException>(() => conditions.Remove(new LinearProgram().Conditions.AddSos1()));
        Assert.Equal((1, 0, 0), (program.Constraints.Count, conditions.Sets.Count, conditions.GetThreshold(x)));
        Assert.Null(conditions.GetIndicator(row));
    }

    [Fact]
    public void An_indicator_that_is_no_longer_binary_is_refused()
    {
        var program = new LinearProgram();
        var y = program.AddBinary(name: "y");
        program.Conditions.AddIndicator(y, true, program.AddVariable() >= 1);
        program.SetUpper(y, 2);
        Assert.Contains("y", Assert.Throws<InvalidOperationException>(() => new MipSolver(program).Solve()).Message);
    }

    [SeededProperty(MaxTest = 300)]
    public void Snapshots_conflicts_and_repairs_keep_the_conditions(Seed seed)
    {
        var (program, stream) = (RandomProgram(seed.NewRandom()), new MemoryStream());
        var expected = EnumerateAlternatives(program);
        SnapshotFile.Write(program, stream);
        Assert.Equal(expected, EnumerateAlternatives(SnapshotFile.ReadProgram(new MemoryStream(stream.ToArray()))));

        var solver = new MipSolver(program);
        var (conflict, repair) =
            (solver.FindConflict(), solver.FindRepair(limit => limit.Variable is null ? 1 : 1 / 0.0));
        Assert.Equal(expected.Item1 == SolveStatus.Infeasible, conflict.Status == SolveStatus.Infeasible);
        if (conflict.Status == SolveStatus.Infeasible)
            Assert.Equal(SolveStatus.Infeasible, new MipSolver(conflict.ToLinearProgram()).Solve().Status);
        if (!repair.HasSolution)
            return;
        Assert.Equal(conflict.Status == SolveStatus.Infeasible, repair.Moves.Count > 0);
        repair.ApplyTo(program);
        Assert.True(solver.Solve().HasSolution);
    }

    [Fact]
    public void A_conflict_names_the_conditions_that_it_needs()
    {
        var program = new LinearProgram();
        var (x, y, on) =
            (program.AddVariable(name: "x"), program.AddVariable(name: "y"), program.AddBinary(name: "on"));
        program.Conditions.SetSemiContinuous(x, 5);
        program.Conditions.SetSemiContinuous(y, 1);
        program.Conditions.AddSos1(x, y);
        program.Conditions.AddIndicator(on, true, x <= 4, "cap");
        program.AddConstraint(y <= 1, "few");
        program.AddConstraint(x + y >= 2, "need");
        program.SetLower(on, 1);

        Assert.Equal(
            ["few <= 1", "need >= 2", "on >= 1", "x is 0 or >= 5", "cap <= 4 if on = 1"],
            new MipSolver(program).FindConflict().Limits.Select(limit => $"{limit}"));
        program.Conditions.SetSemiContinuous(x, 0);
        program.SetLower(y, 1);
        Assert.Contains("SOS1(x, y)", $"{new MipSolver(program).FindConflict()}");
    }

    private static LinearProgram RandomProgram(Random random)
    {
        var program = new RandomMips(random).Shapeless(random.Next(3), random.Next(3, 6));
        program.ObjectiveConstant = 0;
        foreach (var variable in program.Variables)
            program.SetCost(variable, random.Next(-3, 6));
        for (var count = random.Next(1, 4); count > 0; count--)
            AddCondition(program, random);
        return program;
    }

    private static void AddCondition(LinearProgram program, Random random)
    {
        Variable[] x = [.. program.Variables];
        random.Shuffle(x);
        var (conditions, side) = (program.Conditions, random.Next(-2, 8));
        switch (random.Next(5))
        {
            case 0: conditions.SetSemiContinuous(x[0], random.Next(-2, 9) / 2.0); break;
            case 1: conditions.AddSos1(x.AsSpan(0, random.Next(4))); break;
            case 2: conditions.AddSos2(x.AsSpan(0, Math.Min(x.Length, random.Next(2, 6)))); break;
            case 3 when random.Next(3) == 0:
                conditions.SetIndicator(program.Constraints.First(), new(Binary(), true, side - 2, side + 2));
                break;
            default:
                var sum = x[0] + random.Next(-2, 3) * x[1];
                var relation = random.Next(3) switch { 0 => sum <= side, 1 => sum >= side, _ => sum == side };
                conditions.AddIndicator(Binary(), random.Next(2) == 0, relation);
                break;
        }

        Variable Binary() => Array.FindIndex(x, conditions.IsBinary) is >= 0 and var k && random.Next(2) == 0
            ? x[k]
            : program.AddBinary(random.Next(-5, 6));
    }

    /// <summary>For each condition, the ways of meeting it, each as some bounds on variables or rows.</summary>
    private static IEnumerable<Limit[][]> Alternatives(LinearProgram program)
    {
        foreach (var x in program.Variables)
        {
            if (program.Conditions.GetThreshold(x) is var least and not 0)
                yield return [[Limit.On(x, 0, 0)], [least > 0 ? Limit.On(x, least, Inf) : Limit.On(x, -Inf, least)]];
        }

        foreach (var row in program.Constraints)
        {
            if (program.Conditions.GetIndicator(row) is not var (binary, value, lower, upper))
                continue;
            var (on, off) = value ? (1, 0) : (0, 1);
            var limit = new Limit(program.GetRow(row), lower, upper);
            yield return [[Limit.On(binary, off, off)], [Limit.On(binary, on, on), limit]];
        }

        foreach (var set in program.Conditions.Sets)
        {
            var members = set.Variables.Where(program.Contains).ToList();
            yield return [.. Enumerable.Range(0, Math.Max(1, members.Count - set.Type + 1)).Select(first =>
                members.Where((_, k) => k < first || k >= first + set.Type).Select(x => Limit.On(x, 0, 0)).ToArray())];
        }
    }

    private static (SolveStatus, double) EnumerateAlternatives(LinearProgram program)
    {
        var sign = program.Sense == Sense.Minimize ? 1 : -1;
        var best = Best([.. Alternatives(program)]);
        var status = best == Inf ? SolveStatus.Infeasible : best == -Inf ? SolveStatus.Unbounded : SolveStatus.Optimal;
        return (status, Math.Round(sign * best, 9));

        double Best(Limit[][][] conditions) => conditions is not [var first, .. var rest]
            ? sign * Enumerate(program).Objective
            : first.Min(limits =>
            {
                var rows = Array.ConvertAll(limits, limit => program.AddConstraint(limit.Relation));
                var value = Best(rest);
                Array.ForEach(rows, program.Remove);
                return value;
            });
    }

    private static void AssertRight(LinearProgram program, MipResult result, (SolveStatus, double) expected)
    {
        AssertAgrees(program, result, expected);
        if (result.HasSolution)
        {
            Assert.All(
                Alternatives(program), ways => Assert.Contains(ways, way => way.All(part => part.Holds(result))));
        }
    }

    private sealed record Limit((Variable Variable, double Coefficient)[] Terms, double Lower, double Upper)
    {
        public LinearRelation Relation =>
            LinearExpression.Sum(Terms.Select(term => term.Coefficient * term.Variable)).Between(Lower, Upper);

        public static Limit On(Variable variable, double lower, double upper) => new([(variable, 1)], lower, upper)
        {
            Tolerance = lower == upper ? 0 : 1e-7,
        };

        private double Tolerance { get; init; } = 1e-7;

        public bool Holds(MipResult result) =>
            Terms.Sum(term => term.Coefficient * result.Value(term.Variable)) is var sum
            && sum >= Lower - Tolerance && sum <= Upper + Tolerance;
    }
}
