namespace Boxstep.Tests;

public sealed class ExplanationTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_infeasible_program_prints_its_conflict()
    {
        var run = CommandRun.Of("lp", Samples.PathOf("overbooked.lp"));
        Assert.Matches("Conflict +wood <= 400, order >= 25, chairs >= 0\r?\n", run.Output);
    }

    [Theory]
    [InlineData("why.lp")]
    [InlineData("why.mps")]
    public void The_conflict_is_written_under_the_names_of_the_input(string name)
    {
        var model = folder.Write("a.lp", "Minimize\n x\nst\n y <= 9\n x + y <= 4\n need: x >= 5\nEnd");
        CommandRun.Of("lp", model, "--conflict", folder.PathOf(name));
        var conflict = ProgramFile.Read(folder.PathOf(name));

        Assert.Equal(["c2: x + y <= 4", "need: x >= 5"], conflict.Constraints.Select(conflict.Describe).Order());
        Assert.Equal(["x <= inf", "y >= 0"], conflict.Variables.Select(conflict.Describe).Order());
    }

    [Fact]
    public void A_decomposition_names_a_conflict_too()
    {
        var blocks = folder.Write("a.dec", "NBLOCKS\n1\nBLOCK 1\norder\nMASTERCONSS\nwood\nlabour");
        var run = CommandRun.Of("lp", Samples.PathOf("overbooked.lp"), "--dec", blocks, "--json");
        Assert.Equal(3, run.Json.GetProperty("conflict").GetArrayLength());
    }

    [Fact]
    public void A_feasible_program_writes_no_conflict_and_says_so()
    {
        var run = CommandRun.Of("lp", Samples.PathOf("workshop.lp"), "--conflict", folder.PathOf("why.lp"));
        Assert.Contains("no conflict was found", run.Error);
        Assert.Empty(folder.FileNames);
    }

    [Fact]
    public void An_unbounded_program_names_the_variables_of_its_ray()
    {
        var model = folder.Write("a.lp", "Maximize\n sell + z\nst\n sell - make <= 0\n z <= 1\nEnd");
        Assert.Matches("Ray variables +sell, make\r?\n", CommandRun.Of("lp", model).Output);
    }

    [Fact]
    public void An_integer_program_names_its_conflict_or_its_ray()
    {
        var odd = folder.Write("a.lp", "Minimize\n x\nst\n odd: 2 x = 3\n x + y <= 9\nGeneral\n x y\nEnd");
        var run = CommandRun.Of("mip", odd, "--conflict", folder.PathOf("why.lp"));
        Assert.Contains("odd >= 3, odd <= 3, x is whole", run.Output);
        Assert.Equal("infeasible", CommandRun.Of("mip", folder.PathOf("why.lp"), "--json").Status);
        var endless = folder.Write("b.lp", "Maximize\n x\nst\n x - y <= 0\nGeneral\n x\nEnd");
        Assert.Matches("Ray variables +x, y", CommandRun.Of("mip", endless).Output);
    }
}
