namespace Boxstep.Cli;

/// <summary>Passes the first solve's progress to the live line, and keeps enough of it for a plot.</summary>
internal sealed class SolveWatcher(ProgressLine? line) : IProgress<BoxstepProgress>, IDisposable
{
    private const int MostPoints = 2000;

    private readonly List<BoxstepProgress> kept = [];
    private readonly Lock gate = new();
    private BoxstepProgress? last;
    private long reports;
    private long stride = 1;

    /// <summary>Evenly spaced reports, and the last.</summary>
    public IReadOnlyList<BoxstepProgress> History => last is { } end && end != kept[^1] ? [.. kept, end] : kept;

    public bool IsWatching { get; private set; } = true;

    /// <summary>
    /// The lower end of the interval that holds the optimum. Which end is the user's objective and which the bound
    /// depends on whether the driver works on the problem or on its dual, so progress is shown by ends.
    /// </summary>
    public static double Lower(BoxstepProgress state) => Math.Min(state.Value, state.Bound);

    public static double Upper(BoxstepProgress state) => Math.Max(state.Value, state.Bound);

    public void Report(BoxstepProgress value)
    {
        line?.Show(value);
        lock (gate)
        {
            last = value;
            if (reports++ % stride == 0)
                kept.Add(value);
            if (kept.Count < MostPoints)
                return;

            for (var k = 0; k < MostPoints / 2; k++)
                kept[k] = kept[2 * k];
            kept.RemoveRange(MostPoints / 2, MostPoints / 2);
            stride *= 2;
        }
    }

    public void Dispose()
    {
        line?.Dispose();
        IsWatching = false;
    }
}
