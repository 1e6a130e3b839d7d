namespace Boxstep.Cli;

/// <summary>
/// One line on a terminal that shows how a long solve is getting on, and is wiped when the solve ends.
/// </summary>
internal sealed class ProgressLine : IDisposable
{
    // A line that wraps cannot be redrawn with a carriage return.
    private const int Width = 79;

    private readonly TextWriter terminal;
    private readonly TimeProvider clock;
    private readonly long start;
    private readonly ITimer timer;
    private readonly Lock gate = new();
    private ModelProgress? latest;
    private bool drawn;
    private bool ended;

    public ProgressLine(TextWriter terminal, TimeProvider clock)
    {
        (this.terminal, this.clock, start) = (terminal, clock, clock.GetTimestamp());
        timer = clock.CreateTimer(_ => Draw(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(0.2));
    }

    public void Show(ModelProgress progress)
    {
        lock (gate)
            latest = progress;
    }

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            if (drawn && !ended)
                terminal.Write($"\r{"",Width}\r");
            ended = true;
        }
    }

    private void Draw()
    {
        lock (gate)
        {
            if (ended)
                return;
            var line = $"{(int)clock.GetElapsedTime(start).TotalSeconds} s  {Describe(latest)}";
            terminal.Write($"\r{line.PadRight(Width)[..Width]}");
            drawn = true;
        }
    }

    private static string Describe(ModelProgress? state) => state is { } progress
        ? $"best {Short(progress.Objective)}  bound {Short(progress.Bound)}  "
            + $"gap {Summary.Gap(progress.Objective, progress.Bound) ?? "-"}  boxes {progress.Boxes}"
        : "solving; Ctrl+C stops";

    private static string Short(double value) => Summary.Number(value, digits: 8) ?? "-";
}
