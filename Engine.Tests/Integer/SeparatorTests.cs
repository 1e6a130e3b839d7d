namespace Boxstep.Tests;

public class SeparatorTests
{
    [Theory]
    [InlineData(nameof(MipFeatures.GomoryCuts))]
    [InlineData(nameof(MipFeatures.AggregatedRowCuts))]
    [InlineData($"{nameof(MipFeatures.AggregatedRowCuts)}, {nameof(MipFeatures.CoverCuts)}")]
    [InlineData(nameof(MipFeatures.DicutCuts))]
    [InlineData(nameof(MipFeatures.CliqueCuts))]
    [InlineData(nameof(MipFeatures.ImpliedBoundCuts))]
    [InlineData(nameof(MipFeatures.ZeroHalfCuts))]
    public void A_separator_finds_cuts_and_none_of_them_removes_a_solution(string features)
    {
        var found = 0;
        for (var seed = 0; seed < 150; seed++)
            found += CheckCuts(new RandomMips(new Random(seed)).Tiny(), Enum.Parse<MipFeatures>(features));
        Assert.True(found > 0);
    }

    [SeededProperty(MaxTest = 300)]
    public void All_separators_together_remove_no_solution(Seed seed) =>
        CheckCuts(new RandomMips(seed.NewRandom()).Tiny(), MipFeatures.Cuts);

    /// <summary>Maximises the left-hand side of each cut by enumeration, and counts the cuts.</summary>
    private static int CheckCuts(LinearProgram program, MipFeatures features)
    {
        var cuts = Separate(program, features);
        var solutions = cuts.Count > 0 && program.IntegerCount == program.Variables.Count
            ? MipChecks.Solutions(program)
            : null;
        Variable[] x = [.. program.Variables];
        program.Sense = Sense.Maximize;
        foreach (var cut in solutions is null ? cuts.TakeLast(2) : cuts)
        {
            LinearExpression sum = 0;
            foreach (var (column, value) in cut.Terms)
                sum += value * x[column];
            program.SetObjective(sum);
            var highest = solutions?.Select(values => cut.Terms.Dot(values)).DefaultIfEmpty(cut.Side).Max()
                ?? MipChecks.Enumerate(program).Objective;
            Assert.False(highest > cut.Side + 1e-8 * cut.Norm);
        }

        return cuts.Count;
    }

    private static IReadOnlyList<Inequality> Separate(LinearProgram source, MipFeatures features)
    {
        var stage = new PresolveWorkspace(new ProgramSnapshot(source).Program).Finish();
        var settings = new MipSettings(new BranchAndBoundOptions(), features);
        var incumbent = new Incumbent<double[]>(1, settings.Tree, 0);
        var keeper = new SolutionKeeper(stage, new SolutionVerifier(stage.Program, 1), incumbent);
        var state = new NodeState(stage.Program, keeper, settings);
        var separation = new Separation(state);
        for (var round = 0; round < 4 && state.Propagate() && state.Solve() == SolveStatus.Optimal; round++)
            separation.TryCut();
        return state.Relaxation.Rows.Cuts;
    }
}
