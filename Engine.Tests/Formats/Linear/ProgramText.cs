using static System.FormattableString;

namespace Boxstep.Tests;

/// <summary>
/// A program as a few lines that a test can compare: the objective, the rows, and bounds other than x ≥ 0.
/// </summary>
internal static class ProgramText
{
    public static string[] Of(LinearProgram lp) =>
    [
        Invariant($"{lp.Sense} {Sum(lp, lp.GetCost)} + {lp.ObjectiveConstant}"),
        .. lp.Constraints.Select(row =>
            $"{lp.GetName(row)}: {Sum(lp, x => lp.GetCoefficient(row, x))} "
            + Range(lp.GetLower(row), lp.GetUpper(row))),
        .. lp.Variables.Where(x => lp.GetLower(x) != 0 || double.IsFinite(lp.GetUpper(x)))
            .Select(x => $"{x} {Range(lp.GetLower(x), lp.GetUpper(x))}"),
    ];

    private static string Sum(LinearProgram lp, Func<Variable, double> coefficient) =>
        string.Join(
            " + ", lp.Variables.Where(x => coefficient(x) != 0).Select(x => Invariant($"{coefficient(x)} {x}")));

    private static string Range(double lower, double upper) =>
        $"in [{NumberText.Format(lower)}, {NumberText.Format(upper)}]";
}
