namespace Boxstep;

/// <summary>The lines <c>&lt;KEY&gt; value</c> with which a TNTP file opens.</summary>
internal sealed class TntpMetadata
{
    public const string TollFactor = "TOLL FACTOR";
    public const string DistanceFactor = "DISTANCE FACTOR";
    public const string DemandMultiplier = "DEMAND MULTIPLIER";

    /// <summary>The largest factor, as it is the largest of a link's numbers.</summary>
    public const double LargestFactor = 1e30;

    private static readonly string[] KeysOfBothFiles =
        ["NUMBER OF ZONES", "ORIGINAL HEADER", TollFactor, DistanceFactor, DemandMultiplier];

    private readonly TextScanner text;
    private readonly Dictionary<string, (string Value, int Line)> entries = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Reads up to and including <c>&lt;END OF METADATA&gt;</c>, and warns of keys that are not this kind of file's.
    /// </summary>
    public TntpMetadata(TextScanner text, params string[] ownKeys)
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
            {
                if (end + 1 < line.Length)
                    text.Warn("the rest of the line after <END OF METADATA> is left out");
                return;
            }
            if (!KeysOfBothFiles.Concat(ownKeys).Contains(key, StringComparer.OrdinalIgnoreCase))
                text.Warn($"the tag {TextScanner.Quote(line[..(end + 1)])} has no meaning here, and is left out");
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

    /// <summary>A factor that either file may give. This file's replaces that of the one read earlier.</summary>
    public double? Factor(string key, TntpMetadata earlier)
    {
        var (own, other) = (Factor(key), earlier.Factor(key));
        if (own is not null && other is not null && own != other)
            text.Warn($"<{key}> replaces the {NumberText.Format(other.Value)} of {earlier.text.FileName}", LineOf(key));
        return own ?? other;
    }

    public double? Number(string key) =>
        !entries.TryGetValue(key, out var entry) ? null
        : NumberText.TryParse(entry.Value, out var number) && double.IsFinite(number) ? number
        : throw text.Error($"<{key}> must be a number, but is {TextScanner.Quote(entry.Value)}", entry.Line);

    private double? Factor(string key) => Number(key) is not (< 0 or > LargestFactor) and var factor
        ? factor
        : throw text.Error($"<{key}> must be from 0 to 1e30", LineOf(key));
}
