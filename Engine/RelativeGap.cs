namespace Boxstep;

/// <summary>The one measure of how far a bound is from a value: relative, but absolute for values below 1.</summary>
internal static class RelativeGap
{
    /// <summary>What a gap of 1 amounts to around a value.</summary>
    public static double Unit(double value) => Math.Max(1, Math.Abs(value));

    /// <summary>Infinite unless both are finite.</summary>
    public static double Between(double value, double bound) => double.IsFinite(value) && double.IsFinite(bound)
        ? Math.Abs(value - bound) / Unit(value)
        : double.PositiveInfinity;
}
