namespace Boxstep;

/// <summary>What MPS and LP files have in common about bounds.</summary>
internal static class FileBounds
{
    /// <summary>The message for bounds that fail <see cref="AreValid"/>.</summary>
    public const string Invalid = "a lower bound cannot be infinity, nor an upper bound minus infinity";

    /// <summary>Solvers write 1e20 or 1e30 for "no bound".</summary>
    public static double Widen(double bound) => Math.Abs(bound) < 1e20 ? bound : bound * double.PositiveInfinity;

    /// <summary>Whether the bounds are numbers that a linear program takes. They may cross.</summary>
    public static bool AreValid(double lower, double upper) =>
        lower < double.PositiveInfinity && upper > double.NegativeInfinity;

    /// <summary>A number as every solver reads it.</summary>
    public static string Format(double value) =>
        double.IsFinite(value) ? NumberText.Format(value) : value > 0 ? "1e+30" : "-1e+30";

    public static string Relaxed(int integers) =>
        $"{integers} integer variable{(integers == 1 ? " is" : "s are")} read as continuous: this is the LP relaxation";
}
