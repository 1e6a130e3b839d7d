using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Boxstep;

/// <summary>
/// Reports the pivots of one solve, where the solver looks at its <see cref="Deadline"/>. If the listener throws, the
/// solve is stopped in good order first.
/// </summary>
/// <param name="listener">The caller's.</param>
/// <param name="interval">The fewest pivots between two reports.</param>
/// <param name="pivots">Counts the pivots so far.</param>
internal sealed class PivotReporter(IProgress<PivotProgress> listener, long interval, Func<long> pivots)
{
    private readonly long start = Stopwatch.GetTimestamp();
    private long reported;
    private ExceptionDispatchInfo? fault;

    /// <summary>Reports if that is due. False once the listener has thrown.</summary>
    public bool TryReport()
    {
        if (fault is not null || pivots() - reported < interval)
            return fault is null;
        try
        {
            Report(reported = pivots());
        }
        catch (Exception thrown)
        {
            fault = ExceptionDispatchInfo.Capture(thrown);
        }

        return fault is null;
    }

    /// <summary>Makes the last report, or throws what the listener threw.</summary>
    public void Finish(long total)
    {
        fault?.Throw();
        Report(total);
    }

    private void Report(long count) =>
        listener.Report(new PivotProgress { Pivots = count, Elapsed = Stopwatch.GetElapsedTime(start) });
}
