using System.Diagnostics;

namespace Boxstep.Tests;

public sealed class OutputPathsTests : IDisposable
{
    private const string Model = "max\n x\nst\n c: x <= 3\nend\n";

    private readonly ScratchFolder folder = new();

    public OutputPathsTests()
    {
        foreach (var name in new[] { "store/run", "project" })
            Directory.CreateDirectory(folder.PathOf(name));
        folder.Write("store/in.lp", Model);
        if (OperatingSystem.IsWindows())
            return;
        Link("project/run", "../store/run");
        Link("alias", "store");
    }

    public void Dispose() => folder.Dispose();

    [UnixTheory]
    [InlineData("project/run/out.json")]
    [InlineData("project/run/../latest.json")]
    [InlineData("alias/run/./out.json")]
    public void A_parent_folder_is_that_of_where_a_link_leads(string output)
    {
        folder.Write("project/latest.json", "unrelated");
        folder.Write("store/latest.json", "old");
        Link("store/run/out.json", "../latest.json");

        Assert.Equal(0, Run($"store/in.lp --solution {output}").ExitStatus);
        Assert.Equal("unrelated", Read("project/latest.json"));
        Assert.Contains("boxstep-solution", Read("store/latest.json"));
        Assert.Equal("../latest.json", new FileInfo(folder.PathOf("store/run/out.json")).LinkTarget);
    }

    [UnixFact]
    public void An_input_is_found_the_same_way()
    {
        folder.Write("project/in.lp", Model.Replace('3', '9'));
        Assert.Equal(3, Run("project/run/../in.lp --json").Number("objective"));
    }

    [UnixFact]
    public void A_dangling_link_gets_its_file()
    {
        Link("dangling.json", "project/run/../absent.json");
        Assert.Equal(0, Run("store/in.lp --solution dangling.json").ExitStatus);
        Assert.Contains("boxstep-solution", Read("store/absent.json"));
    }

    [UnixTheory]
    [InlineData("store/in.lp --export alias/in.lp")]
    [InlineData("alias/in.lp --export project/run/../in.lp")]
    [InlineData("store/in.lp --export hard.lp")]
    [InlineData("store/in.lp --solution link.json")]
    [InlineData("other.lp --dec store/in.lp --plot link.svg")]
    [InlineData("other.lp --changes store/in.lp --solution link.json")]
    [InlineData("other.lp --start-from link.json --export store/in.lp")]
    public void No_path_to_an_input_replaces_it(string arguments)
    {
        folder.Write("other.lp", Model);
        Link("link.json", "alias/in.lp");
        Link("link.svg", "link.json");
        using (var link = Process.Start("ln", [folder.PathOf("store/in.lp"), folder.PathOf("hard.lp")]))
            link.WaitForExit();

        Run(arguments).AssertRefused("would replace the input");
        Assert.Equal(Model, Read("store/in.lp"));
    }

    [Fact]
    public void An_exact_copy_of_an_input_may_be_replaced_and_so_may_the_start()
    {
        var copy = folder.Write("copy.lp", Model);
        File.SetLastWriteTimeUtc(copy, File.GetLastWriteTimeUtc(folder.PathOf("store/in.lp")));
        Assert.Equal(0, Run("store/in.lp --export copy.lp --solution plan.json").ExitStatus);
        Assert.StartsWith("Maximize", Read("copy.lp"));
        Assert.Equal(0, Run("store/in.lp --start-from plan.json --solution plan.json").ExitStatus);
    }

    [UnixTheory]
    [InlineData("out.json", "its links form a loop")]
    [InlineData("nowhere/out.json", "its folder does not exist")]
    [InlineData("nowhere/../plain.json", "its folder does not exist")]
    [InlineData("store/in.lp/out.json", "its folder does not exist")]
    [InlineData("store", "this is a folder")]
    [InlineData("whole.lp", "--solution writes the same file")]
    public void An_output_that_cannot_be_written_is_refused_before_anything_is(string target, string cause)
    {
        Link("out.json", target);
        Run("store/in.lp --export whole.lp --solution out.json").AssertRefused(cause);
        Assert.Empty(folder.FileNames.Except(["out.json"]));
    }

    [Fact]
    public void A_name_that_the_system_refuses_is_refused_before_the_solve()
    {
        Run($"store/in.lp --solution {new string('n', 300)}.json").AssertRefused("error: --solution");
        Assert.Empty(folder.FileNames);
    }

    [Fact]
    public void A_run_that_is_refused_for_an_input_exports_nothing()
    {
        folder.Write("bad.txt", "cost y 1");
        Run("store/in.lp --export whole.mps --changes bad.txt").AssertRefused("there is no column 'y'");
        Assert.Equal(["bad.txt"], folder.FileNames);
    }

    private CommandRun Run(string arguments) =>
        CommandRun.Of(["lp", .. arguments.Split(' ').Select(word => word[0] == '-' ? word : folder.PathOf(word))]);

    private void Link(string name, string target) => File.CreateSymbolicLink(folder.PathOf(name), target);

    private string Read(string name) => File.ReadAllText(folder.PathOf(name));
}
