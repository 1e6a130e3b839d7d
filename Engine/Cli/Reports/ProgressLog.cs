namespace Boxstep.Cli;

/// <summary>Keeps the latest of a solve's reports for the live display, and enough of the others for a plot.</summary>
internal sealed class ProgressLog : IProgress<ModelProgress>, IProgress<PivotProgress>
{
    private const int MostPoints = 2000;

    private readonly List<ModelProgress> kept = [];
    private readonly Lock gate = new();
    private ModelProgress? latest;
    private long reports;
    private long stride = 1;

    /// <summary>May be read from any thread.</summary>
    public ModelProgress? Latest
    {
        get
        {
            lock (gate)
                return latest;
        }
    }

    /// <summary>Evenly spaced reports, and the last.</summary>
    public IReadOnlyList<ModelProgress> History => latest is { } end && end != kept[^1] ? [.. kept, end] : kept;

    /// <summary>The pivots of a solve that reports nothing else.</summary>
    public long Pivots { get; private set; }

    public void Report(PivotProgress value) => Pivots = value.Pivots;

    public void Report(ModelProgress value)
    {
        lock (gate)
            latest = value;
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
