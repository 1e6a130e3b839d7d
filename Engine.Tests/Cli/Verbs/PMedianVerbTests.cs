using System.Text.Json;
using System.Xml.Linq;

namespace Boxstep.Tests;

public sealed class PMedianVerbTests : IDisposable
{
    // Two clusters on a line. The heavy end point draws the second depot away from its cluster's middle.
    private const string Villages = "name;x;y;weight\nA;0;0;1\nMühle;1;0;1\nC;2,5;0;1\nD;50;0;1\nE;51;0;1\n=F;52;0;9\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_answer_is_in_the_names_of_the_table()
    {
        var run = Run("--p", "2", "--solution", folder.PathOf("depots.csv"));
        Assert.Equal((0, "optimal", ""), (run.ExitStatus, run.Status, run.Error));
        Assert.Equal(5.5, run.Number("objective"), 1e-5);
        Assert.Equal(5.5, run.Number("bound"), 1e-5);
        Assert.Equal(
            ["Mühle", "=F"], run.Json.GetProperty("openSites").EnumerateArray().Select(site => site.GetString()));
        Assert.Contains("assignments,D,,,,'=F,1,2,", File.ReadAllLines(folder.PathOf("depots.csv")));
    }

    [Theory]
    [InlineData("3 2 1\n1 2 4\n2 3 6\n", "", 10)]
    [InlineData("3 2 1\n1 2 4\n2 3 6\n", "--p 2 --box 1", 4)]
    [InlineData("NAME: t\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4", "--p 1", 5)]
    [InlineData(",A,B,C,D\nnorth,1,9,4,9\nsouth,9,1,4,9", "--p 1 --threads 1", 8)]
    public void Every_format_is_told_by_its_content(string text, string options, double expected)
    {
        string[] rest = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var run = CommandRun.Of(["pmedian", folder.Write("input.txt", text), "--json", .. rest]);
        Assert.Equal(expected, run.Number("objective"), 1e-4);
    }

    [Fact]
    public void An_exported_problem_has_the_same_optimum()
    {
        var export = folder.PathOf("towns.mps");
        var run = CommandRun.Of("pmedian", Samples.PathOf("towns.csv"), "--p", "4", "--json", "--export", export);
        Assert.Equal(1, run.Number("objective") / CommandRun.Of("lp", export, "--json").Number("objective"), 2e-6);
    }

    [Fact]
    public void A_start_at_the_earlier_prices_saves_oracle_calls()
    {
        string[] towns = ["pmedian", Samples.PathOf("towns.csv"), "--p", "4", "--json"];
        var cold = CommandRun.Of([.. towns, "--solution", folder.PathOf("first.json")]);
        var warm = CommandRun.Of([.. towns, "--start-from", folder.PathOf("first.json")]);
        Assert.Equal("optimal", warm.Status);
        Assert.InRange(warm.Number("oracleCalls"), 1, cold.Number("oracleCalls") - 1);
    }

    [Theory]
    [InlineData("99")]
    [InlineData("0")]
    public void The_plot_is_well_formed_whatever_the_name_and_however_short_the_solve(string seconds)
    {
        var (input, plot) = (folder.Write("R&D's.csv", Villages), folder.PathOf("plot.svg"));
        var status =
            CommandRun.Of("pmedian", input, "--p", "2", "--plot", plot, "--time-limit", seconds, "--json").Status;
        var texts = XDocument.Load(plot).Descendants().Select(element => element.Value).ToList();
        Assert.Contains("oracle calls", texts);
        Assert.Contains(texts, text => text.StartsWith($"R&D's.csv: {status}", StringComparison.Ordinal));
    }

    [Fact]
    public void A_solve_that_is_stopped_at_once_claims_nothing_false()
    {
        var run = Run("--p", "2", "--time-limit", "0", "--solution", folder.PathOf("none.json"));
        Assert.Equal((1, "time-limit"), (run.ExitStatus, run.Status));
        Assert.True(run.Json.GetProperty("bound").ValueKind == JsonValueKind.Null || run.Number("bound") <= 5.5);
    }

    [Fact]
    public void The_number_of_sites_must_be_known_and_possible()
    {
        Run().AssertRefused("give --p");
        Run("--p", "7").AssertRefused("has only 6 sites");
    }

    private CommandRun Run(params string[] options) =>
        CommandRun.Of(["pmedian", folder.Write("villages.csv", Villages), "--json", .. options]);

    [Fact]
    public void Kept_sites_are_open_and_count_towards_p()
    {
        var villages = Samples.PathOf("villages.txt");
        var run = CommandRun.Of("pmedian", villages, "--integer", "--keep", "1", "2", "--json");
        var open = run.Json.GetProperty("openSites").EnumerateArray().Select(site => site.GetString()).ToList();
        Assert.Equal(("optimal", 5, "1", "2"), (run.Status, open.Count, open[0], open[1]));
        CommandRun.Of("pmedian", villages, "--keep", "Atlantis").AssertRefused("there is no site 'Atlantis'");
        CommandRun.Of("pmedian", villages, "--p", "1", "--keep", "1", "2").AssertRefused("2 sites, but p is 1");
    }
}
