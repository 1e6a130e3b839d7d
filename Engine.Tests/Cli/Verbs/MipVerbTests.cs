using System.Text.Json;

namespace Boxstep.Tests;

public sealed class MipVerbTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private static string Batches => Samples.PathOf("batches.lp");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_report_and_the_solution_have_whole_values()
    {
        var run = CommandRun.Of("mip", Batches, "--json", "--threads", "2", "--solution", folder.PathOf("plan.json"));
        Assert.Equal((0, "optimal", ""), (run.ExitStatus, run.Status, run.Error));
        Assert.Equal(397.5, run.Number("objective"), 1e-6);
        Assert.Equal(397.5, run.Number("bound"), 1e-3);
        Assert.False(run.Json.TryGetProperty("relaxed", out _));
        var values = JsonElement.Parse(File.ReadAllText(folder.PathOf("plan.json"))).GetProperty("tables")
            .GetProperty("variables").EnumerateArray().Select(item => item.GetProperty("value").GetDouble());
        Assert.Equal([37.5, 60, 1, 1, 4], values);

        var again = CommandRun.Of("mip", Batches, "--json", "--start-from", folder.PathOf("plan.json"));
        Assert.Equal(397.5, again.Number("objective"), 1e-6);
    }

    [Theory]
    [InlineData("copy.mps")]
    [InlineData("copy.lp")]
    public void An_export_is_the_same_problem(string name)
    {
        var stopped = CommandRun.Of("mip", Batches, "--json", "--time-limit", "0", "--export", folder.PathOf(name));
        Assert.Equal((1, "time-limit"), (stopped.ExitStatus, stopped.Status));
        Assert.Equal(397.5, CommandRun.Of("mip", folder.PathOf(name), "--json").Number("objective"), 1e-6);
    }

    [Fact]
    public void Changes_are_applied_to_a_fresh_copy_with_the_conditions()
    {
        var script = folder.Write("changes.txt", "range line -inf 120\nsolve\nbounds trucks 0.2 0.8\nsolve");
        var run = CommandRun.Of("mip", Batches, "--json", "--repeat", "2", "--changes", script);
        var resolves = run.Json.GetProperty("resolves");
        Assert.Equal(270, resolves[0].GetProperty("objective").GetDouble(), 1e-6);
        Assert.Equal("infeasible", resolves[1].GetProperty("status").GetString());
    }

    [Theory]
    [InlineData("x - y <= 0.5", "unbounded")]
    [InlineData("2 x - 2 y = 1", "infeasible")]
    public void A_program_without_an_optimum_has_no_objective(string row, string status)
    {
        var run = CommandRun.Of("mip", folder.Write("m.lp", $"max\n x\nst\n {row}\ngeneral\n x y\nend"), "--json");
        Assert.Equal((0, status), (run.ExitStatus, run.Status));
        Assert.Equal(JsonValueKind.Null, run.Json.GetProperty("objective").ValueKind);
    }

    [Fact]
    public void A_change_that_widens_an_indicator_is_refused() =>
        CommandRun.Of("mip", Batches, "--changes", folder.Write("changes.txt", "bounds paintRun 0 2\nsolve"))
            .AssertRefused("paintRun is no longer");

    [Fact]
    public void The_verb_lp_refuses_logical_conditions() =>
        CommandRun.Of("lp", Batches).AssertRefused("batches.lp:7: indicator constraints are not supported here");
}
