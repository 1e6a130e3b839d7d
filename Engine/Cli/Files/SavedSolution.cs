using System.Text.Json;

namespace Boxstep.Cli;

/// <summary>
/// A JSON file of <c>--solution</c>, read back as a start. Items are matched by name, so the model may have gained,
/// lost or reordered some since.
/// </summary>
internal sealed class SavedSolution
{
    private readonly TextSource source;
    private readonly JsonElement tables;
    private readonly HashSet<string> tablesWarnedOf = [];

    private SavedSolution(TextSource source, string verb)
    {
        this.source = source;
        var root = Parse();
        if (Text(Member(root, "format")) != SolutionFile.Format)
            throw Error("this is no .json file that --solution wrote");
        var version = Number(Member(root, "version"));
        if (version is not >= 1)
            throw Error("'version' must be a number from 1");
        if (version > SolutionFile.Version)
            throw Error($"a later release wrote this solution; this one reads format version {SolutionFile.Version}");
        if (Text(Member(root, "command")) is var command && command != verb)
            throw Error($"this is a solution of {TextScanner.Quote(command)}, not of '{verb}'");
        tables = Member(root, "tables");
    }

    public static SavedSolution Read(TextSource source, string verb) => new(source, verb);

    /// <summary>Whether the solution has such a table, with such a column.</summary>
    public bool Has(string table, string key) => Member(tables, table) is { ValueKind: JsonValueKind.Array } items
        && items.EnumerateArray().Any(item => Member(item, key).ValueKind != JsonValueKind.Undefined);

    /// <summary>
    /// A column's finite numbers, for the model's items; <paramref name="missing"/> for an item that has none. Without
    /// <paramref name="itemName"/>, items go by their number from 1.
    /// </summary>
    public double[] Numbers(string table, string key, int count, Func<int, string>? itemName = null, double missing = 0)
    {
        return Array.ConvertAll(Column(table, key, count, itemName), cell => cell.ValueKind switch
        {
            JsonValueKind.Undefined or JsonValueKind.Null => missing,
            _ => Number(cell) ?? throw Error($"'{key}' in '{table}' must be a finite number, but is {Show(cell)}"),
        });
    }

    /// <summary>A column's texts, for the model's items; null for an item that has none.</summary>
    public string?[] Texts(string table, string key, int count, Func<int, string>? itemName = null) =>
        Array.ConvertAll(Column(table, key, count, itemName), Text);

    /// <summary>The exception to throw for a solution that does not suit the model.</summary>
    public InputFormatException Error(string cause) => new(source.Name, 0, cause);

    private JsonElement[] Column(string table, string key, int count, Func<int, string>? itemName)
    {
        if (count == 0)
            return [];
        if (!Has(table, key))
            throw Error($"the solution has no '{key}' in a table '{table}' to start from");

        var saved = new Dictionary<string, JsonElement>();
        foreach (var item in Member(tables, table).EnumerateArray())
        {
            if (Text(Member(item, "name")) is not { } name)
                throw Error($"item {saved.Count + 1} of '{table}' has no text as its 'name'");
            if (!saved.TryAdd(name, Member(item, key)))
                throw Error($"two items of '{table}' are named {TextScanner.Quote(name)}");
        }

        var cells = new JsonElement[count];
        var found = 0;
        for (var i = 0; i < count; i++)
            found += saved.TryGetValue(itemName?.Invoke(i) ?? $"{i + 1}", out cells[i]) ? 1 : 0;
        if (found == 0)
            throw Error($"none of the solution's {table} is in this problem");
        if (found < saved.Count && tablesWarnedOf.Add(table))
            source.OnWarning?.Invoke($"{source.Name}: the problem lacks {saved.Count - found} of these {table}");
        return cells;
    }

    private JsonElement Parse()
    {
        using var text = new TextScanner(source);
        if (text.ReadToEnd() is not { Length: > 0 } json)
            throw Error("the file is empty");
        try
        {
            return JsonElement.Parse(
                json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        }
        catch (JsonException fault)
        {
            var (line, place) = ((int)(fault.LineNumber ?? -1) + 1, fault.BytePositionInLine + 1);
            throw text.Error($"this is not valid JSON, from byte {place} on; a start is a .json solution", line);
        }
    }

    private static JsonElement Member(JsonElement element, string key) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(key, out var member) ? member : default;

    private string? Text(JsonElement element)
    {
        try
        {
            return element.ValueKind == JsonValueKind.String ? element.GetString() : null;
        }
        catch (InvalidOperationException)
        {
            throw Error($"the text {Show(element)} has an escape that is no character");
        }
    }

    private static double? Number(JsonElement element) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : null;

    private static string Show(JsonElement element) => TextScanner.Quote(element.GetRawText());
}
