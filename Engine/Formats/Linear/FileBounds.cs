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

    /// <summary>Warns that a file's integer variables, if it has any, will not be kept whole.</summary>
    /// <param name="text">The file.</param>
    /// <param name="integers">How many it has.</param>
    /// <param name="defaultBinaries">How many of them have no bounds in an MPS file.</param>
    public static void WarnOfRelaxation(TextScanner text, int integers, int defaultBinaries)
    {
        var subject = $"{integers} integer variable{(integers == 1 ? " is" : "s are")}";
        var defaults = defaultBinaries > 0 ? $"; those without bounds ({defaultBinaries}) lie in [0, 1]" : "";
        if (integers > 0)
            text.Warn($"{subject} read as continuous: this is the LP relaxation{defaults}", 0);
    }
}
