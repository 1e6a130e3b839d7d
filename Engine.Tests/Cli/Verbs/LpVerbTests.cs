using System.Text.Json;

namespace Boxstep.Tests;

public sealed class LpVerbTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private static string Workshop => Samples.PathOf("workshop.lp");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_report_has_the_optimum_and_its_bound()
    {
        var run = CommandRun.Of("lp", Workshop, "--json", "--repeat", "3");
        Assert.Equal((0, "optimal", ""), (run.ExitStatus, run.Status, run.Error));
        Assert.Equal(2200, run.Number("objective"), 1e-9);
        Assert.Equal(2200, run.Number("bound"), 1e-9);
        Assert.InRange(run.Number("solveSeconds"), 0, run.Number("firstSolveSeconds"));
    }

    [Theory]
    [InlineData("x - y <= 1", "unbounded", "variables")]
    [InlineData("x + y <= -1", "infeasible", "constraints")]
    public void A_program_without_an_optimum_is_proved_so_by_a_ray(string row, string status, string table)
    {
        var model = folder.Write("model.lp", $"max\n x + y\nst\n {row}\nend");
        var run = CommandRun.Of("lp", model, "--json", "--solution", folder.PathOf("ray.json"));
        Assert.Equal((0, status), (run.ExitStatus, run.Status));
        Assert.Equal(JsonValueKind.Null, run.Json.GetProperty("objective").ValueKind);
        Assert.Contains(Table("ray.json", table), item => item.GetProperty("ray").GetDouble() != 0);
    }

    [Fact]
    public void Each_repeat_applies_the_changes_to_a_fresh_model()
    {
        var script = File.ReadAllText(Samples.PathOf("workshop-changes.txt"))
            + "cost stools 0\nbounds tables 0 0\nrow few -inf 10 chairs 1 stools 1\nsolve\nrange few 90 inf\nsolve";
        var run = CommandRun.Of("lp", Workshop, "--json", "--repeat", "2", "--changes", folder.Write("c.txt", script));
        var resolves = run.Json.GetProperty("resolves").EnumerateArray().ToList();
        Assert.Equal(2200, run.Number("objective"), 1e-9);
        Assert.Equal([2250, 2330, 450],
            resolves[..3].Select(r => Math.Round(r.GetProperty("objective").GetDouble(), 6)));
        Assert.Equal("infeasible", resolves[3].GetProperty("status").GetString());
    }

    [Fact]
    public void A_solution_holds_duals_and_starts_the_next_solve_at_its_optimum()
    {
        CommandRun.Of("lp", Workshop, "--solution", folder.PathOf("plan.json"));
        var rows = Table("plan.json", "constraints");
        Assert.Equal(["wood", "hours"], rows.Select(row => row.GetProperty("name").GetString()));
        Assert.Equal([1, 4], rows.Select(row => Math.Round(row.GetProperty("dual").GetDouble(), 9)));

        var again = CommandRun.Of("lp", Workshop, "--json", "--start-from", folder.PathOf("plan.json"));
        Assert.Equal(("optimal", 0), (again.Status, again.Number("pivots")));
    }

    [Theory]
    [InlineData("copy.mps")]
    [InlineData("copy.lp.gz")]
    public void An_exported_file_is_the_same_problem(string name)
    {
        CommandRun.Of("lp", Workshop, "--export", folder.PathOf(name));
        Assert.Equal(2200, CommandRun.Of("lp", folder.PathOf(name), "--json").Number("objective"), 1e-9);
    }

    [Fact]
    public void A_relaxation_is_reported_on_standard_error_only()
    {
        var run = CommandRun.Of("lp", folder.Write("mip.lp", "max\n x\nst\n 2 x <= 1\nbin\n x\nend"), "--json");
        Assert.Equal(0.5, run.Number("objective"));
        Assert.Matches("^warning: .*mip.lp: 1 integer variable is read as continuous", run.Error);
    }

    private List<JsonElement> Table(string file, string table) =>
        [.. JsonElement.Parse(File.ReadAllText(folder.PathOf(file)))
            .GetProperty("tables").GetProperty(table).EnumerateArray()];

    [Fact]
    public void Ranging_is_added_to_the_solution()
    {
        using var folder = new ScratchFolder();
        var model = folder.Write(
            "a.lp", "Maximize\n 45 c + 80 t\nst\n wood: 5 c + 20 t <= 400\n 10 c + 15 t <= 450\nEnd");
        CommandRun.Of("lp", model, "--ranging", "--solution", folder.PathOf("plan.json"));
        var plan = System.Text.Json.JsonElement.Parse(File.ReadAllText(folder.PathOf("plan.json")));
        var tables = plan.GetProperty("tables");
        var (chairs, wood) = (tables.GetProperty("variables")[0], tables.GetProperty("constraints")[0]);

        Assert.Equal(20, chairs.GetProperty("costFrom").GetDouble(), 1e-9);
        Assert.Equal(160.0 / 3, chairs.GetProperty("costTo").GetDouble(), 1e-9);
        Assert.Equal(225, wood.GetProperty("rhsFrom").GetDouble(), 1e-9);
        Assert.Equal(600, wood.GetProperty("rhsTo").GetDouble(), 1e-9);
        CommandRun.Of("lp", model, "--ranging").AssertRefused("--ranging needs --solution");
    }
}
