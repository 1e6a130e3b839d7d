namespace Boxstep.Tests;

/// <summary>Each presolve rule and each heuristic, alone. The properties show that none changes an optimum.</summary>
public class PartTests
{
    [Theory]
    [InlineData(nameof(MipFeatures.BoundTightening))]
    [InlineData(nameof(MipFeatures.CoefficientTightening))]
    [InlineData(nameof(MipFeatures.DualFixing))]
    [InlineData(nameof(MipFeatures.Aggregation))]
    [InlineData(nameof(MipFeatures.ParallelRows))]
    [InlineData(nameof(MipFeatures.DominatedColumns))]
    [InlineData(nameof(MipFeatures.ImpliedIntegers))]
    [InlineData(nameof(MipFeatures.Probing))]
    [InlineData(nameof(MipFeatures.CliqueMerging))]
    public void A_rule_changes_some_programs_and_keeps_their_optima(string rule)
    {
        var changed = 0;
        for (var seed = 0; seed < 300 && changed < 15; seed++)
        {
            var program = new RandomMips(new Random(seed)).Tiny();
            var snapshot = new ProgramSnapshot(program);

            // The search for components is no part of the presolver, which then applies only its basic rules.
            var reduced = Presolve(snapshot, Enum.Parse<MipFeatures>(rule));
            if (Describe(reduced) == Describe(Presolve(snapshot, MipFeatures.Components)))
                continue;
            changed++;
            var (status, optimum) = MipChecks.Enumerate(program);
            var outcome = reduced is null ? (SolveStatus.Infeasible, 0) : MipChecks.Enumerate(Rebuild(reduced));
            Assert.Equal(status, outcome.Item1);
            if (status == SolveStatus.Optimal)
                Assert.Equal(snapshot.Sign * optimum, outcome.Item2, 1e-9 * Math.Abs(optimum) + 1e-15);
        }

        Assert.True(changed > 0);
    }

    [Theory]
    [InlineData(nameof(MipFeatures.Rounding))]
    [InlineData(nameof(MipFeatures.Diving))]
    [InlineData(nameof(MipFeatures.FeasibilityJump))]
    [InlineData(nameof(MipFeatures.Neighborhoods))]
    public void A_heuristic_finds_solutions_at_the_root(string heuristic)
    {
        var (found, without) = (0, 0);
        for (var seed = 0; seed < 30; seed++)
        {
            var program = new RandomMips(new Random(seed)).Small();
            var result =
                new MipSolver(program, new() { NodeLimit = 1, Features = Enum.Parse<MipFeatures>(heuristic) }).Solve();
            var plain = new MipSolver(program, new() { NodeLimit = 1, Features = MipFeatures.None }).Solve();
            if (result.HasSolution)
                MipChecks.AssertSolution(program, result);
            (found, without) = (found + (result.HasSolution ? 1 : 0), without + (plain.HasSolution ? 1 : 0));
        }

        Assert.True(found >= without + 5);
    }

    [Fact]
    public void Independent_parts_are_searched_one_by_one()
    {
        var (program, random) = (new LinearProgram(), new Random(1));
        for (var part = 0; part < 5; part++)
        {
            var items = Enumerable.Range(0, 6).Select(
                _ => random.Next(10, 30) * program.AddBinary(-random.Next(10, 30)));
            program.AddConstraint(LinearExpression.Sum(items) <= 55);
        }

        var apart = new MipSolver(program, new() { Features = MipFeatures.Components }).Solve();
        var together = new MipSolver(program, new() { Features = MipFeatures.None }).Solve();
        Assert.Equal(together.Objective, apart.Objective);
        Assert.True(5 * apart.Statistics.Nodes < together.Statistics.Nodes);
    }

    /// <returns>Null if it finds the program infeasible.</returns>
    private static IntegerProgram Presolve(ProgramSnapshot snapshot, MipFeatures rules)
    {
        var workspace = new PresolveWorkspace(snapshot.Program.Copy([]));
        new MipPresolver(workspace, rules, default).Run();
        return workspace.IsInfeasible ? null : workspace.Finish().Program;
    }

    private static string Describe(IntegerProgram program) => program is null
        ? ""
        : $"{program.Integers().Length} {string.Join('|', ProgramText.Of(program.ToLinearProgram()))}";

    /// <summary>An implied integer may have no bounds to enumerate between, and is whole anyway.</summary>
    private static LinearProgram Rebuild(IntegerProgram program)
    {
        var copy = program.ToLinearProgram();
        foreach (var (j, variable) in copy.Variables.Index())
            copy.SetInteger(variable, program.IsInteger[j] && program.Upper[j] - program.Lower[j] < 10);
        return copy;
    }
}
