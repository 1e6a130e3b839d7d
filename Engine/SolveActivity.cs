using System.Diagnostics;

namespace Boxstep;

/// <summary>
/// Makes a solve an <see cref="Activity"/>, if anyone listens. The solves inside another, of which there may be
/// millions, are left out.
/// </summary>
internal static class SolveActivity
{
    private static readonly ActivitySource Source = new("Boxstep.Engine");

    public static Activity? Start(string solver) =>
        Source.HasListeners() && Activity.Current?.Source != Source ? Source.StartActivity(solver) : null;

    /// <summary>Tags the activity with the outcome. A solve that throws leaves it without a status.</summary>
    public static void Record(this Activity activity, SolveStatus status, double? objective, long? pivots, bool? isWarm)
    {
        activity.SetTag("boxstep.status", status.ToString());
        activity.SetTag("boxstep.objective", objective);
        activity.SetTag("boxstep.pivots", pivots);
        activity.SetTag("boxstep.warm_start", isWarm);
    }
}
