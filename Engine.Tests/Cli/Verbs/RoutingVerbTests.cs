namespace Boxstep.Tests;

public sealed class RoutingVerbTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("multiflow", "freight.txt")]
    [InlineData("design", "town_net.tntp", "town_trips.tntp")]
    public void The_exported_program_has_the_same_optimum(string verb, params string[] files)
    {
        var run = CommandRun.Of(
            [verb, .. files.Select(Samples.PathOf), "--json", "--export", folder.PathOf("whole.mps")]);
        var whole = CommandRun.Of("lp", folder.PathOf("whole.mps"), "--json");
        Assert.Equal(("optimal", "optimal"), (run.Status, whole.Status));
        Assert.Equal(whole.Number("objective"), run.Number("objective"), 1e-6 * whole.Number("objective"));
    }

    [Theory]
    [InlineData("price", "multiflow", "freight.txt")]
    [InlineData("expansion", "design", "town_net.tntp", "town_trips.tntp")]
    [InlineData("time", "traffic", "town_net.tntp", "town_trips.tntp")]
    public void A_saved_solution_is_a_start_at_the_optimum(string column, string verb, params string[] files)
    {
        string[] command = [verb, .. files.Select(Samples.PathOf), "--json"];
        var path = folder.PathOf("first.json");
        var first = CommandRun.Of([.. command, "--solution", path]);
        Assert.Contains($"\"{column}\"", File.ReadAllText(path));
        Assert.Contains("\"routes\"", File.ReadAllText(path));

        var again = CommandRun.Of([.. command, "--start-from", path]);
        Assert.Equal("optimal", again.Status);
        Assert.Equal(first.Number("objective"), again.Number("objective"), 2e-6 * first.Number("objective"));
        Assert.True(again.Number("boxes") <= first.Number("boxes"));
    }

    [Fact]
    public void Demand_that_cannot_be_routed_is_infeasible()
    {
        var run = CommandRun.Of("multiflow", folder.Write("tight.txt", "2 1 1\n1 2 3 5\n1 2 6\n"), "--json");
        Assert.Equal("infeasible", run.Status);
    }
}
