using System.Text.Json;

namespace Boxstep.Tests;

public sealed class DantzigWolfeJobTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData]
    [InlineData("--box", "0.5")]
    [InlineData("--box", "inf", "--threads", "1")]
    public void The_report_has_the_optimum_and_its_bound(params string[] options)
    {
        var run = Plants(options);

        Assert.Equal((0, "optimal", ""), (run.ExitStatus, run.Status, run.Error));
        Assert.Equal(4425, run.Number("objective"), 1e-6);
        Assert.Equal(4425, run.Number("bound"), 1e-2);
        Assert.InRange(run.Number("oracleCalls"), 2, 30);
    }

    [Fact]
    public void Each_repeat_applies_the_changes_to_a_fresh_model()
    {
        var script = folder.Write("changes.txt", """
            range wood -inf 900
            solve
            row tables -inf 0 north_tables 1 south_tables 1
            solve
            column sale 1 0 inf
            solve
            range wood -inf -1
            solve
            """);

        var resolves = Plants("--changes", script, "--repeat", "2")
            .Json.GetProperty("resolves").EnumerateArray().ToList();

        Assert.Equal(["optimal", "optimal", "unbounded", "infeasible"],
            resolves.Select(r => r.GetProperty("status").GetString()));
        Assert.Equal([4800, 3825], resolves[..2].Select(r => Math.Round(r.GetProperty("objective").GetDouble(), 6)));
    }

    [Fact]
    public void A_solution_holds_the_prices_and_starts_the_next_solve()
    {
        var cold = Plants("--solution", folder.PathOf("plan.json"));
        var warm = Plants("--start-from", folder.PathOf("plan.json"));

        var rows = JsonElement.Parse(File.ReadAllText(folder.PathOf("plan.json")))
            .GetProperty("tables").GetProperty("constraints");
        Assert.Equal([3.3, 3.5, 2.4],
            rows.EnumerateArray().Select(row => Math.Round(row.GetProperty("dual").GetDouble(), 6)));
        Assert.InRange(warm.Number("oracleCalls"), 1, cold.Number("oracleCalls") - 1);
    }

    [Fact]
    public void A_decomposition_or_an_option_that_does_not_fit_is_refused()
    {
        var model = Samples.PathOf("plants.lp");

        CommandRun.Of("lp", model, "--dec", folder.Write("a.dec", "NBLOCKS 1\nBLOCK 1\nwest_hours"))
            .AssertRefused("a.dec:3: the model has no row 'west_hours'");
        CommandRun.Of("lp", model, "--box", "1").AssertRefused("without --dec");
        Plants("--method", "dual").AssertRefused("no meaning with --dec");
    }

    private static CommandRun Plants(params string[] options) =>
        CommandRun.Of(["lp", Samples.PathOf("plants.lp"), "--dec", Samples.PathOf("plants.dec"), "--json", .. options]);
}
