using System.Globalization;

namespace Boxstep;

/// <summary>How numbers and outcomes are printed for a person, in every culture alike.</summary>
internal static class ResultText
{
    /// <summary>Twelve digits hide the rounding errors of most answers.</summary>
    public static string Of(double number) => double.IsInfinity(number)
        ? number > 0 ? "inf" : "-inf"
        : (number + 0.0).ToString("G12", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>"Optimal, objective 38", or "TimeLimit, objective 40, bound 36".</summary>
    public static string Of(SolveStatus status, double? objective, double? bound = null) =>
        status
        + (objective is { } value && status != SolveStatus.Unbounded ? $", objective {Of(value)}" : "")
        + (bound is { } limit && double.IsFinite(limit) && status != SolveStatus.Optimal ? $", bound {Of(limit)}" : "");

    /// <summary>"1 row", "3 rows".</summary>
    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
