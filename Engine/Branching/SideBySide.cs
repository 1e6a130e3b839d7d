namespace Boxstep;

/// <summary>Runs two independent jobs, the first always on the caller's thread.</summary>
internal static class SideBySide
{
    /// <summary>
    /// Returns when both have ended, and throws what they threw. If no thread of the pool has started the second by the
    /// time that the first ends, the caller runs it too.
    /// </summary>
    public static void Run(Action first, Action second, bool usesPool)
    {
        var claims = 0;
        var task = usesPool ? Task.Run(() => RunIfUnclaimed()) : null;
        try
        {
            first();
        }
        catch
        {
            if (Interlocked.Increment(ref claims) > 1)
                Task.WaitAny(task!);
            throw;
        }

        if (!RunIfUnclaimed())
            task!.GetAwaiter().GetResult();

        bool RunIfUnclaimed()
        {
            if (Interlocked.Increment(ref claims) > 1)
                return false;
            second();
            return true;
        }
    }
}
