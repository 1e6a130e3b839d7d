namespace Boxstep;

internal static class DriverCalls
{
    /// <summary>Maximises or minimises in the time that a model's solve has left.</summary>
    public static BoxstepResult Solve(
        this BoxstepDriver driver, Sense sense, IReadOnlyList<double>? start, IProgress<BoxstepProgress>? progress,
        Deadline deadline)
    {
        var options = driver.Options;
        driver.Options = options with { TimeLimit = deadline.Remaining, TimeProvider = deadline.Clock };
        try
        {
            return sense == Sense.Maximize
                ? driver.Maximize(start, progress, deadline.Token)
                : driver.Minimize(start, progress, deadline.Token);
        }
        finally
        {
            driver.Options = options;
        }
    }
}
