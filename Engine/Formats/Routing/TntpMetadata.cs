namespace Boxstep;

/// <summary>The lines <c>&lt;KEY&gt; value</c> with which a TNTP file opens.</summary>
internal sealed class TntpMetadata
{
    private readonly TextScanner text;
    private readonly Dictionary<string, (string Value, int Line)> entries = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads up to and including <c>&lt;END OF METADATA&gt;</c>.</summary>
    public TntpMetadata(TextScanner text)
    {
        this.text = text;
        while (text.NextLine())
        {
            var line = text.Rest;
            var end = line.IndexOf('>');
            if (line[0] != '<' || end < 0)
            {
                throw text.Error(
                    "a TNTP file opens with lines like <NUMBER OF ZONES> 24, up to <END OF METADATA>, " +
                    $"not {TextScanner.Quote(line)}");
            }
            var words = text.ToName(line[1..end]).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            var key = string.Join(' ', words);
            if (TextScanner.Is(key, "END OF METADATA"))
                return;
            if (!entries.TryAdd(key, (line[(end + 1)..].Trim().ToString(), text.LineNumber)))
                throw text.Error($"<{key}> is given twice");
        }
        throw text.Error("the file ends before <END OF METADATA>");
    }

    public int LineOf(string key) => entries[key].Line;

    /// <summary>A count; <paramref name="otherwise"/> if the key is missing and may be.</summary>
    public int Count(string key, int? otherwise = null) => Number(key) switch
    {
        null => otherwise ?? throw text.Error($"the metadata lack <{key}>"),
        >= 0 and <= InputLimits.Count and var count when double.IsInteger(count) => (int)count,
        _ => throw text.Error($"<{key}> must be a whole number from 0 to {InputLimits.Count}", LineOf(key)),
    };

    public double? Number(string key) =>
        !entries.TryGetValue(key, out var entry) ? null
        : NumberText.TryParse(entry.Value, out var number) && double.IsFinite(number) ? number
        : throw text.Error($"<{key}> must be a number, but is {TextScanner.Quote(entry.Value)}", entry.Line);
}
