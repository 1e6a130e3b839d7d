using System.Globalization;

using Boxstep.Cli;

namespace Boxstep.Tests;

public sealed class ShellTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private static string Workshop => Samples.PathOf("workshop.lp");

    public static TheoryData<string> Verbs => [.. Cli.VerbList.Create().Select(verb => verb.Command.Name)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Verbs))]
    public void Each_verb_has_examples_that_its_parser_accepts(string name)
    {
        var help = CommandRun.Of(name, "--help");
        var examples = help.Output.Split('\n').Where(line => line.StartsWith("  boxstep", StringComparison.Ordinal));
        Assert.Equal(0, help.ExitStatus);
        Assert.NotEmpty(examples.Skip(1));
        Assert.All(examples.Skip(1), example => Assert.DoesNotContain(
            "--help", CommandRun.Of(example.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..]).Error));
        Assert.Contains($"  boxstep {name} ", CommandRun.Of("--help").Output);
    }

    [Fact]
    public void The_summary_is_short_and_the_same_in_every_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        var run = CommandRun.Of("lp", folder.Write("half.lp", "max\n x\nst\n 2 x <= 1\nend"), "--time-limit", "99.5");
        Assert.StartsWith(
            "Problem    1 row, 1 column, 1 nonzero\nStatus     optimal\nObjective  0.5\nBound      0.5\n",
            run.Output.ReplaceLineEndings("\n"));
    }

    [Theory]
    [InlineData("--repeat 0", "--repeat must be a whole number of at least 1")]
    [InlineData("--time-limit NaN", "--time-limit must be a number")]
    [InlineData("--method barrier", "--method must be primal or dual")]
    [InlineData("--solution plan.xlsx", "must end in .json or .csv")]
    [InlineData("--export nowhere/model.lp", "its folder does not exist")]
    [InlineData("--changes missing.txt", "missing.txt: no such file")]
    [InlineData("--jsno", "--jsno")]
    public void Bad_usage_is_refused_before_any_solve(string options, string message) =>
        CommandRun.Of(["lp", Workshop, .. options.Split(' ')]).AssertRefused(message);

    [Fact]
    public void A_misspelt_verb_is_told_the_verbs() =>
        CommandRun.Of("median", Workshop).AssertRefused(
            "there is no verb 'median'; the verbs are lp, mip, flow, pmedian");

    [Fact]
    public void A_missing_file_is_told_what_the_verb_takes() =>
        CommandRun.Of("design", Workshop).AssertRefused("error: design takes NET TRIPS, and TRIPS is missing");

    [Fact]
    public void A_misspelt_option_is_not_taken_for_the_file() =>
        CommandRun.Of("lp", "--jsno", Workshop).AssertRefused("lp has no option '--jsno'");

    [Fact]
    public void A_fault_in_a_file_gives_its_name_line_and_cause()
    {
        var path = folder.Write("bad.lp", "min\n x\nst\n x >= one\nend");
        CommandRun.Of("lp", path, "--json").AssertRefused($"error: {path}:4: expected a number, but found 'one'");
    }

    [Fact]
    public void An_output_never_replaces_an_input()
    {
        var text = File.ReadAllText(Workshop);
        var path = folder.Write("model.lp", text);
        CommandRun.Of("lp", path, "--export", folder.PathOf("./model.lp")).AssertRefused("would replace the input");
        Assert.Equal(text, File.ReadAllText(path));
    }

    [Fact]
    public void A_stop_without_a_proof_is_reported_and_exits_with_one()
    {
        var late = CommandRun.Of("lp", Workshop, "--json", "--time-limit", "0");
        Assert.Equal((1, "time-limit"), (late.ExitStatus, late.Status));

        string[] arguments = ["lp", Workshop, "--json", "--solution", folder.PathOf("part.json")];
        var interrupted = CommandRun.Of(arguments, interactive: false, new CancellationToken(canceled: true));
        Assert.Equal((1, "canceled"), (interrupted.ExitStatus, interrupted.Status));
        Assert.Equal(["part.json"], folder.FileNames);
    }

    [Fact]
    public void An_interrupt_on_the_way_prints_the_best_solution_and_bound()
    {
        // Transportation whose cost is mostly charges, which no search ends soon.
        var random = new Random(1);
        var supplies = Enumerable.Range(1, 71).Select(node => $"n {node} {(node <= 30 ? 41 : -30)}");
        var arcs = Enumerable.Range(0, 1230).Select(k => $"a {1 + k / 41} {31 + k % 41} 0 99 {random.Next(3, 9)}");
        var charges = Enumerable.Range(1, 1230).Select(arc => $"f {arc} {random.Next(200, 800)}");
        var path = folder.Write("hard.min", string.Join('\n', ["p min 71 1230", .. supplies, .. arcs, .. charges]));

        using var interrupt = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        var output = new StringWriter();
        var terminal = new Terminal(output, new Watcher(interrupt), IsInteractive: true);
        var run = new CommandRun(Shell.Run(["flow", path, "--json"], terminal, interrupt.Token), $"{output}", "");
        Assert.Equal((1, "canceled"), (run.ExitStatus, run.Status));
        Assert.InRange(run.Number("bound"), 1, run.Number("objective"));
    }

    /// <summary>Someone who presses Ctrl+C on seeing a gap.</summary>
    private sealed class Watcher(CancellationTokenSource interrupt) : StringWriter
    {
        public override void Write(string value)
        {
            if (value?.Contains('%') == true)
                interrupt.Cancel();
        }
    }
}
