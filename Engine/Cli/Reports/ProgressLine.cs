using System.Globalization;

namespace Boxstep.Cli;

/// <summary>What the live display says at one moment.</summary>
/// <param name="Stage">What the command is doing, as in "solving".</param>
/// <param name="State">The last report of a solve on the driver, if one is running.</param>
/// <param name="Pivots">The pivots of a solve that reports nothing else.</param>
internal sealed record ProgressLine(string Stage, ModelProgress? State = null, long Pivots = 0)
{
    public const string Separator = "  ";

    /// <summary>The labelled figures that fit into a width. Those that tell least are the first to go.</summary>
    public IEnumerable<(string Label, string Figure)> Fit(TimeSpan elapsed, int width)
    {
        var shown = Fields(elapsed).Where(field => field.Figure is not null).ToList();
        while (shown.Count > 0 && shown.Sum(Width) - Separator.Length > width)
            shown.Remove(shown.MaxBy(field => field.Rank));
        return shown.Select(field => (field.Label, field.Figure!));

        static int Width(Field field) => field.Label.Length + field.Figure!.Length + Separator.Length;
    }

    private static string? Counted(long count) =>
        count > 0 ? count.ToString("N0", CultureInfo.InvariantCulture) : null;

    private IEnumerable<Field> Fields(TimeSpan elapsed)
    {
        yield return new("", $"{(int)elapsed.TotalMinutes}:{elapsed.Seconds:00}", Rank: 0);
        yield return new(Stage, "", Rank: State is null ? 2 : 7);
        yield return new("pivots ", Counted(Pivots), Rank: 1);
        if (State is not { } state)
            yield break;
        yield return new("best ", Summary.Number(state.Objective, digits: 8), Rank: 3);
        yield return new("bound ", Summary.Number(state.Bound, digits: 8), Rank: 2);
        yield return new("gap ", Summary.Gap(state.Objective, state.Bound), Rank: 1);
        yield return new("nodes ", Counted(state.Nodes), Rank: 4);
        yield return new("boxes ", Counted(state.Boxes), Rank: 5);
        yield return new("calls ", Counted(state.OracleCalls), Rank: 6);
    }

    private readonly record struct Field(string Label, string? Figure, int Rank);
}
