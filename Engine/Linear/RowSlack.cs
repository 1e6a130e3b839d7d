namespace Boxstep;

/// <summary>The one meaning of a constraint's slack.</summary>
internal static class RowSlack
{
    /// <summary>The distance to the nearer bound. A violation within the tolerance counts as 0.</summary>
    public static double Of(double activity, double lower, double upper) =>
        Math.Max(0, Math.Min(activity - lower, upper - activity));
}
