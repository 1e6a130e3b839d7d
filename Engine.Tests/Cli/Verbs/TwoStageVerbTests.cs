using System.Text.Json;

namespace Boxstep.Tests;

public sealed class TwoStageVerbTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData]
    [InlineData("--box", "5")]
    [InlineData("--box", "inf", "--threads", "1")]
    public void It_reports_the_decision_and_its_expected_cost(params string[] options)
    {
        var run = Bakery(["--json", .. options]);
        Assert.Equal((0, "optimal", ""), (run.ExitStatus, run.Status, run.Error));
        Assert.Equal(-194, run.Number("objective"), 1e-4);
        Assert.Equal(-194, run.Number("bound"), 1e-4);
        Assert.Contains("First stage  BREAD = 80, CAKES = 20", Bakery(options).Output);
    }

    [Fact]
    public void Its_solution_starts_another_solve()
    {
        var path = folder.PathOf("plan.json");
        var cold = Bakery("--json", "--solution", path);
        var tables = JsonElement.Parse(File.ReadAllText(path)).GetProperty("tables");
        Assert.Equal(
            -1.0 / 3, tables.GetProperty("firstStageConstraints")[0].GetProperty("dual").GetDouble(), 1e-9);
        Assert.Equal(-220, tables.GetProperty("scenarios")[0].GetProperty("objective").GetDouble(), 1e-6);
        Assert.Equal(12, tables.GetProperty("secondStageVariables").GetArrayLength());

        var warm = Bakery("--json", "--start-from", path, "--time-limit", "60");
        Assert.Equal((cold.Number("objective"), 1), (warm.Number("objective"), warm.Number("boxes")));
    }

    [Fact]
    public void The_export_of_a_sample_has_its_optimum()
    {
        var path = folder.PathOf("whole.mps");
        var sampled = Bakery("--json", "--sample", "25", "--seed", "3", "--export", path).Number("objective");
        Assert.Equal(sampled, CommandRun.Of("lp", path, "--json").Number("objective"), 1e-3);
        Assert.NotEqual(sampled, Bakery("--json", "--sample", "25", "--seed", "4").Number("objective"), 1e-3);
    }

    [Fact]
    public void Too_many_scenarios_are_refused_with_their_count()
    {
        var entries =
            string.Concat(Enumerable.Range(0, 2200).Select(k => $" RHS DEMAND{"BC"[k % 2]} {k} 0.000909090909\n"));
        var stoch = folder.Write("many.sto", $"STOCH\nINDEP DISCRETE\n{entries}ENDATA");
        CommandRun.Of("two-stage", Samples.PathOf("bakery.cor"), Samples.PathOf("bakery.tim"), stoch)
            .AssertRefused(
                "there are 1,210,000 scenarios, and the limit is 1,000,000; solve a sample with --sample N");
        Bakery("--seed", "1").AssertRefused("without --sample");
        Bakery("--sample", "2000000").AssertRefused("at most 1000000");
    }

    private static CommandRun Bakery(params string[] options) => CommandRun.Of(
        ["two-stage", Samples.PathOf("bakery.cor"), Samples.PathOf("bakery.tim"), Samples.PathOf("bakery.sto"),
            .. options]);
}
