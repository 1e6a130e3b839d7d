namespace Boxstep.Tests;

public sealed class FlowVerbTests : IDisposable
{
    private const string Fuel = "p min 2 2\nn 1 10\nn 2 -10\na 1 2 0 10 2\na 1 2 0 10 5\nr 1 18\nu 1 1 3\n";
    private static readonly string Pipelines = Samples.PathOf("pipelines.min"), Contracts =
        Samples.PathOf("contracts.min");
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("network-simplex")]
    [InlineData("out-of-kilter")]
    public void Changes_are_applied_in_order(string method)
    {
        var network = folder.Write("two.min", "p min 2 2\nn 1 10\nn 2 -10\na 1 2 0 6 2\na 1 2 0 10 5");
        var changes =
            folder.Write("changes.txt", "cost 2 1\nsolve\nbounds 2 0 3\nsolve\nsupply 1 9\nsupply 2 -9\nsolve");

        var run = CommandRun.Of("flow", network, "--method", method, "--changes", changes, "--json", "--repeat", "2");

        Assert.Equal((32, 32), (run.Number("objective"), run.Number("bound")));
        Assert.Equal(["optimal 10", "infeasible ", "optimal 15"], run.Json.GetProperty("resolves").EnumerateArray()
            .Select(resolve => $"{resolve.GetProperty("status")} {resolve.GetProperty("objective")}"));
    }

    [Theory]
    [InlineData("price")]
    [InlineData("resource")]
    public void Either_direction_finds_the_optimum_and_its_price(string direction)
    {
        var (file, solution) = (folder.Write("fuel.min", Fuel), folder.PathOf("plan.json"));
        var changes = folder.Write("changes.txt", "cost 2 3\nsolve");

        var run = CommandRun.Of("flow", file, "--by", direction, "--box", "2", "--solution", solution, "--changes",
            changes, "--json");

        Assert.Equal(32, run.Number("objective"), 1e-4);
        Assert.Equal(24, run.Json.GetProperty("resolves")[0].GetProperty("objective").GetDouble(), 1e-4);
        var tables = System.Text.Json.JsonElement.Parse(File.ReadAllText(solution)).GetProperty("tables");
        Assert.Equal(1, tables.GetProperty("resources")[0].GetProperty("price").GetDouble(), 1e-4);
        Assert.Equal(6, tables.GetProperty("arcs")[0].GetProperty("flow").GetDouble(), 1e-4);
        Assert.Equal(0, tables.GetProperty("arcs")[0].GetProperty("reducedCost").GetDouble(), 1e-4);

        var warm = CommandRun.Of("flow", file, "--by", direction, "--start-from", solution, "--json");
        Assert.Equal(32, warm.Number("objective"), 1e-4);
        Assert.InRange(warm.Number("oracleCalls"), 1, 3);
    }

    [Fact]
    public void A_start_from_the_solution_takes_no_pivot()
    {
        var solution = folder.PathOf("flows.json");
        var cold = CommandRun.Of("flow", Pipelines, "--solution", solution, "--json");
        var warm = CommandRun.Of("flow", Pipelines, "--start-from", solution, "--json");
        Assert.Equal((cold.Number("objective"), 0), (warm.Number("objective"), warm.Number("pivots")));
    }

    [Fact]
    public void The_export_is_the_same_problem()
    {
        var (linear, mixed) = (folder.PathOf("fuel.mps"), folder.PathOf("contracts.lp"));
        CommandRun.Of("flow", folder.Write("fuel.min", Fuel), "--export", linear);
        Assert.Equal(32, CommandRun.Of("lp", linear, "--json").Number("objective"), 1e-9);

        var search = CommandRun.Of("flow", Contracts, "--export", mixed, "--json");
        Assert.InRange(CommandRun.Of("lp", mixed, "--json").Number("objective"), 1, search.Number("objective"));
        Assert.Matches(@"(?is)(general|binar).*open3.*open7", File.ReadAllText(mixed));
    }

    [Fact]
    public void A_failure_comes_with_its_proof()
    {
        var cut = CommandRun.Of("flow", folder.Write("cut.min", "p min 2 1\nn 1 5\nn 2 -5\na 1 2 0 3 1"), "--json");
        Assert.Equal((0, "infeasible", 2), (cut.ExitStatus, cut.Status, cut.Number("cutExcess")));
        Assert.Equal("1", Assert.Single(cut.Json.GetProperty("cutNodes").EnumerateArray()).GetString());

        var cycle =
            CommandRun.Of("flow", folder.Write("cycle.min", "p min 2 2\na 1 2 0 inf 1\na 2 1 0 inf -2"), "--json");
        Assert.Equal(("unbounded", 2), (cycle.Status, cycle.Json.GetProperty("cycleArcs").GetArrayLength()));
    }

    [Fact]
    public void What_cannot_be_done_is_refused_with_its_cause()
    {
        CommandRun.Of("flow", folder.Write("yield.min", Fuel + "u 1 2 -1"), "--by", "resource")
            .AssertRefused("negative amount");
        CommandRun.Of("flow", Pipelines, "--box", "1").AssertRefused("without resources");
        CommandRun.Of("flow", Pipelines, "--changes", folder.Write("free.txt", "bounds 1 -inf 5\nsolve"))
            .AssertRefused("must be finite");
        CommandRun.Of("flow", folder.Write("open.min", "p min 2 1\na 1 2 0 inf 1\nf 1 5"), "--export",
            folder.PathOf("open.lp"))
            .AssertRefused("finite capacity on arc 1");
    }

    [Fact]
    public void A_maximum_flow_is_solved_changed_and_exported()
    {
        using var folder = new ScratchFolder();
        var (whole, script) = (folder.PathOf("whole.lp"), folder.Write("changes.txt", "bounds 8 0 6\nsolve"));
        var run = CommandRun.Of(
            "flow", Samples.PathOf("mains.max"), "--json", "--changes", script, "--export", whole, "--solution",
            folder.PathOf("flows.csv"));

        Assert.Equal((23, 23), (run.Number("objective"), run.Number("bound")));
        Assert.Equal(["4", "6", "8"], run.Json.GetProperty("cutArcs").EnumerateArray().Select(arc => arc.GetString()));
        Assert.Equal(25, run.Json.GetProperty("resolves")[0].GetProperty("objective").GetDouble());
        Assert.Equal(23, CommandRun.Of("lp", whole, "--json").Number("objective"));
        Assert.Contains("onSourceSide", File.ReadAllText(folder.PathOf("flows.csv")));
        CommandRun.Of("flow", Samples.PathOf("mains.max"), "--changes", folder.Write("costs.txt", "cost 1 2\nsolve"))
            .AssertRefused("costs.txt:1: a maximum flow takes only");
        CommandRun.Of("flow", Samples.PathOf("mains.max"), "--by", "price").AssertRefused("no meaning");
    }

    [Fact]
    public void An_assignment_is_solved() =>
        Assert.Equal(16, CommandRun.Of("flow", Samples.PathOf("shifts.asn"), "--json").Number("objective"));
}
