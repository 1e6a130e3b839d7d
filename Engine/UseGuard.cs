namespace Boxstep;

/// <summary>
/// Refuses a second caller while a solver is at work, before any state is touched:
/// <c>using var use = guard.Enter();</c>
/// </summary>
internal sealed class UseGuard
{
    private int busy;

    /// <exception cref="InvalidOperationException">Another call has entered and not yet left.</exception>
    public Use Enter() => Interlocked.Exchange(ref busy, 1) == 0
        ? new Use(this)
        : throw new InvalidOperationException(
            "This solver is already in use. One solver serves one call at a time; give each thread its own.");

    /// <summary>
    /// For a call that only reads. Such calls wait for one another, and are refused during any other.
    /// </summary>
    /// <exception cref="InvalidOperationException">A call that is not a read has entered and not yet left.</exception>
    public Reading EnterToRead()
    {
        Monitor.Enter(this);
        try
        {
            Enter();
            return new Reading(this);
        }
        catch
        {
            Monitor.Exit(this);
            throw;
        }
    }

    internal readonly struct Reading(UseGuard guard) : IDisposable
    {
        public void Dispose()
        {
            Volatile.Write(ref guard.busy, 0);
            Monitor.Exit(guard);
        }
    }

    internal readonly struct Use(UseGuard guard) : IDisposable
    {
        public void Dispose() => Volatile.Write(ref guard.busy, 0);
    }
}
