namespace Boxstep;

/// <summary>
/// When a solve must stop: its time limit and its caller's token. A solve makes one, and hands it to every solver
/// that works for it. The default never passes.
/// </summary>
internal readonly struct Deadline
{
    private readonly long start;
    private readonly TimeSpan? limit;
    private readonly TimeProvider clock;

    /// <summary>Starts the clock, by default the system's. A null limit is none.</summary>
    public Deadline(TimeSpan? limit, CancellationToken token, TimeProvider? clock = null)
    {
        this.clock = clock ?? TimeProvider.System;
        start = limit is null ? 0 : this.clock.GetTimestamp();
        this.limit = limit;
        Token = token;
    }

    public CancellationToken Token { get; }

    /// <summary>Has its turn at each look. A listener that has thrown stops the solve.</summary>
    public PivotReporter? Reporter { get; init; }

    public TimeProvider Clock => clock ?? TimeProvider.System;

    /// <summary>What is left of the limit, never negative; null if there is none.</summary>
    public TimeSpan? Remaining => limit is { } whole
        ? TimeSpan.FromTicks(Math.Max(0, (whole - clock.GetElapsedTime(start)).Ticks))
        : null;

    /// <summary>Whether to stop now, and with which status.</summary>
    public bool HasPassed(out SolveStatus status)
    {
        var cancelled = Reporter?.TryReport() == false || Token.IsCancellationRequested;
        status = cancelled ? SolveStatus.Canceled : SolveStatus.TimeLimit;
        return cancelled || (limit is { } whole && clock.GetElapsedTime(start) >= whole);
    }
}
