using System.Globalization;
using System.Text;

namespace Boxstep.Cli;

/// <summary>The answer in a few lines, for a person.</summary>
internal static class Summary
{
    private const int NamesShown = 12;

    public static string Of(Answer answer, Timings timings)
    {
        var lines = Lines(answer, timings).Where(line => line.Text is { Length: > 0 }).ToList();
        var width = lines.Max(line => line.Label.Length) + 2;
        var summary = new StringBuilder();
        foreach (var (label, text) in lines)
            summary.Append(label.PadRight(width)).AppendLine(text);
        return summary.ToString();
    }

    /// <summary>"1 box", "1,200 boxes".</summary>
    public static string Count(long count, string one, string? many = null) =>
        $"{count.ToString("N0", CultureInfo.InvariantCulture)} {(count == 1 ? one : many ?? one + "s")}";

    /// <summary>Ten digits hide the rounding errors of most answers. Null unless there is a finite number.</summary>
    public static string? Number(double? value, int digits = 10) => value is { } number && double.IsFinite(number)
        ? (number + 0.0).ToString($"G{digits}", CultureInfo.InvariantCulture).Replace('E', 'e')
        : null;

    /// <summary>The distance from value to bound, relative to the value or to 1; null unless both exist.</summary>
    public static string? Gap(double? value, double? bound) =>
        RelativeGap.Between(value ?? double.NaN, bound ?? double.NaN) is var gap && double.IsFinite(gap)
            ? gap.ToString(gap is 0 or >= 1e-4 ? "0.##%" : "0.#e0", CultureInfo.InvariantCulture)
            : null;

    private static IEnumerable<(string Label, string? Text)> Lines(Answer answer, Timings timings)
    {
        yield return ("Problem", answer.Problem);
        if (answer.RelaxedCount > 0)
            yield return ("Relaxed", $"{Count(answer.RelaxedCount, "integer variable")} solved as continuous");
        yield return ("Status", Spelling.Of(answer.Status));
        yield return ("Objective", Number(answer.Objective));
        yield return ("Bound", Number(answer.Bound));
        yield return ("Gap", Gap(answer.Objective, answer.Bound));
        foreach (var detail in answer.Gist is { } gist ? [.. answer.Details, gist] : answer.Details)
            yield return (char.ToUpperInvariant(detail.Key[0]) + Spelling.Words(detail.Key, ' ')[1..], Text(detail));
        yield return ("Work", Work(answer));
        yield return ("Time", Seconds(timings.SolveSeconds));
        if (timings.Resolves is not { } resolves)
            yield break;

        for (var k = 0; k < resolves.Count; k++)
        {
            var (status, objective, pivots) = resolves[k];
            yield return ($"Re-solve {k + 1}", List(Spelling.Of(status), Number(objective), Count(pivots, "pivot")));
        }
        yield return ("Re-solve time", Seconds(timings.ResolveSeconds));
    }

    private static string? Text(Detail detail) => detail.Value switch
    {
        double number => Number(number),
        IReadOnlyList<string> { Count: > NamesShown } names =>
            $"{Printable(names.Take(NamesShown))} and {names.Count - NamesShown} more",
        IReadOnlyList<string> names => Printable(names),
        var text => (string)text,
    };

    // A name comes from a file, and must not steer the terminal.
    private static string Printable(IEnumerable<string> names) =>
        string.Concat(string.Join(", ", names).Select(letter => char.IsControl(letter) ? ' ' : letter));

    private static string Work(Answer answer) => List(
        answer.SearchNodes > 0 ? Count(answer.SearchNodes, "search node") : null,
        answer.Boxes > 0 ? Count(answer.Boxes, "box", "boxes") : null,
        answer.OracleCalls > 0 ? Count(answer.OracleCalls, "oracle call") : null,
        answer.Pivots > 0 || answer.OracleCalls == 0 ? Count(answer.Pivots, "pivot") : null,
        answer.SolvedWhole ? "finished on the whole program" : null);

    private static string List(params string?[] items) => string.Join(", ", items.OfType<string>());

    private static string Seconds(double seconds) => seconds < 1
        ? (1000 * seconds).ToString("0.## 'ms'", CultureInfo.InvariantCulture)
        : seconds.ToString("0.## 's'", CultureInfo.InvariantCulture);
}
