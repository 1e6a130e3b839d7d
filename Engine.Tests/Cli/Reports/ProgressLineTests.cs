using Boxstep.Cli;

namespace Boxstep.Tests;

public class ProgressLineTests
{
    [Fact]
    public void A_long_solve_shows_its_state_and_leaves_nothing_behind()
    {
        var (terminal, clock) = (new StringWriter(), new ManualClock());
        var line = new ProgressLine(terminal, clock);
        line.Show(new ModelProgress { Objective = 200, Bound = 203, Boxes = 7 });
        clock.Advance(seconds: 3);
        line.Dispose();
        clock.Advance(seconds: 1);
        Assert.Equal(
            ["", "3 s  best 200  bound 203  gap 1.5%  boxes 7", "", ""],
            terminal.ToString().Split('\r').Select(drawn => drawn.TrimEnd()));
    }

    [Fact]
    public void A_short_solve_shows_nothing()
    {
        var terminal = new StringWriter();
        using (var line = new ProgressLine(terminal, new ManualClock()))
            line.Show(default);
        Assert.Equal("", terminal.ToString());
    }

    [Fact]
    public void A_long_history_is_thinned_and_keeps_both_ends()
    {
        using var watcher = new SolveWatcher(line: null);
        for (var call = 1; call <= 100_000; call++)
            watcher.Report(new ModelProgress { OracleCalls = call });
        Assert.InRange(watcher.History.Count, 1000, 2001);
        Assert.Equal((1, 100_000), (watcher.History[0].OracleCalls, watcher.History[^1].OracleCalls));
    }

    private sealed class ManualClock : TimeProvider
    {
        private TimerCallback tick;
        private long now;

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => now;

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            tick = callback;
            return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }

        public void Advance(int seconds)
        {
            now += seconds;
            tick(null);
        }
    }
}
