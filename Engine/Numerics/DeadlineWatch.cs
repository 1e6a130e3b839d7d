using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// Interrupts a long pass over the data. The pass reports its work as it goes, and every so often the watch looks at
/// the deadline. It stops the pass by an exception, which whoever started the watch turns into a status.
/// </summary>
internal sealed class DeadlineWatch
{
    /// <summary>Some tenths of a millisecond. A small solve is over before the first look.</summary>
    private const long WorkBetweenLooks = 1 << 16;

    /// <summary>What it takes to get at a row or a column, in entries.</summary>
    private const int WorkPerLine = 8;

    private long workSinceLook;

    public Deadline Deadline { get; private set; }

    public void Start(Deadline deadline) => (Deadline, workSinceLook) = (deadline, 0);

    /// <summary>Reports the work on one line, or one step, as a number of entries.</summary>
    /// <exception cref="OperationCanceledException">The deadline has passed.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Poll(long entries)
    {
        if ((workSinceLook += entries + WorkPerLine) >= WorkBetweenLooks)
            Look();
    }

    /// <summary>Reports the work on a line, and hands it on.</summary>
    /// <exception cref="OperationCanceledException">The deadline has passed.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SparseLine Visit(SparseLine line)
    {
        Poll(line.Length);
        return line;
    }

    /// <exception cref="OperationCanceledException">The deadline has passed.</exception>
    public void Look()
    {
        workSinceLook = 0;
        if (Deadline.HasPassed(out _))
            throw new OperationCanceledException();
    }
}
