namespace Boxstep.Tests;

/// <summary>Moves on by one tick each time that it is read, so that a stop comes at an exact place.</summary>
internal sealed class TickingClock : TimeProvider
{
    private long ticks;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    /// <summary>A deadline that has passed from this look at it on, counting from 1.</summary>
    public static Deadline PassesAtLook(long look) =>
        new(TimeSpan.FromTicks(look), CancellationToken.None, new TickingClock());

    public override long GetTimestamp() => Interlocked.Increment(ref ticks);
}
