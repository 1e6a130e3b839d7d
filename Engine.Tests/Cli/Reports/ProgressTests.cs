using System.Text.RegularExpressions;
using Boxstep.Cli;

namespace Boxstep.Tests;

public class ProgressTests
{
    private static readonly ProgressLine Boxes =
        new("solving", new ModelProgress { Objective = 200, Bound = 197, Boxes = 7, OracleCalls = 1200 });

    [Theory]
    [InlineData(80, "1:03  solving  best 200  bound 197  gap 1.5%  boxes 7  calls 1,200")]
    [InlineData(45, "1:03  best 200  bound 197  gap 1.5%  boxes 7")]
    [InlineData(25, "1:03  bound 197  gap 1.5%")]
    [InlineData(24, "1:03  gap 1.5%")]
    [InlineData(3, "")]
    public void A_narrow_window_keeps_what_tells_most(int width, string line) => Assert.Equal(line, Text(Boxes, width));

    [Fact]
    public void A_solve_without_boxes_shows_its_pivots() =>
        Assert.Equal("1:03  solving  pivots 12,345", Text(new ProgressLine("solving", Pivots: 12345), 80));

    [Fact]
    public void A_long_run_shows_its_state_and_its_warnings_and_wipes_the_line()
    {
        var terminal = new StringWriter();
        using var frames = new SemaphoreSlim(0);
        using (var display = new LiveDisplay(terminal, TimeSpan.Zero, Look))
        {
            frames.Wait();
            display.WriteLine("warning: [x]");
        }

        var drawn = terminal.ToString();
        Assert.Contains("0:0", drawn);
        Assert.Contains("warning: [x]", drawn);
        var afterLastWipe = drawn[drawn.LastIndexOf("\e[2K", StringComparison.Ordinal)..];
        Assert.Equal("", Regex.Replace(afterLastWipe, "\e\\[[?0-9;]*[A-Za-z]", "").Trim());

        ProgressLine Look()
        {
            frames.Release();
            return Boxes;
        }
    }

    [Fact]
    public void A_short_run_shows_only_its_warnings()
    {
        var terminal = new StringWriter { NewLine = "\n" };
        using (var display = new LiveDisplay(terminal, Timeout.InfiniteTimeSpan, () => Boxes))
            display.WriteLine("warning: x");
        Assert.Equal("warning: x\n", terminal.ToString());
    }

    [Fact]
    public void A_long_history_is_thinned_and_keeps_both_ends()
    {
        var log = new ProgressLog();
        for (var call = 1; call <= 100_000; call++)
            log.Report(new ModelProgress { OracleCalls = call });
        Assert.InRange(log.History.Count, 1000, 2001);
        Assert.Equal((1, 100_000), (log.History[0].OracleCalls, log.History[^1].OracleCalls));
    }

    private static string Text(ProgressLine line, int width) => string.Join(
        ProgressLine.Separator, line.Fit(TimeSpan.FromSeconds(63), width).Select(field => field.Label + field.Figure));
}
