namespace Boxstep.Cli;

/// <summary>Passes the first solve's progress to the live line, and keeps enough of it for a plot.</summary>
internal sealed class SolveWatcher(ProgressLine? line) : IProgress<ModelProgress>, IDisposable
{
    private const int MostPoints = 2000;

    private readonly List<ModelProgress> kept = [];
    private readonly Lock gate = new();
    private ModelProgress? last;
    private long reports;
    private long stride = 1;

    /// <summary>Evenly spaced reports, and the last.</summary>
    public IReadOnlyList<ModelProgress> History => last is { } end && end != kept[^1] ? [.. kept, end] : kept;

    public bool IsWatching { get; private set; } = true;

    public void Report(ModelProgress value)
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
