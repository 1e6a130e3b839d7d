namespace Boxstep;

/// <summary>
/// The lines of a TNTP network: <c>from to capacity length time B power</c>, and perhaps <c>speed toll type</c>.
/// </summary>
internal sealed class TntpLinks
{
    private const int TollField = 8;

    private static readonly string[] NeededFields =
    [
        "a link's first node", "a link's second node", "a link's capacity", "a link's length",
        "a link's free-flow time", "a link's B", "a link's power",
    ];

    private readonly TextScanner text;
    private readonly List<Entry> entries = [];
    private int firstWidth;
    private bool hasReportedWidth;
    private bool hasReportedTime;

    public TntpLinks(TextScanner text, int count)
    {
        this.text = text;
        while (text.NextLine())
        {
            if (entries.Count == count)
                throw text.Error($"the file goes on after the {count} links that its metadata give");
            entries.Add(ReadEntry(SplitLine()));
        }
        if (entries.Count < count)
            throw text.Error($"the file ends after {entries.Count} of its {count} links");
    }

    /// <summary>The node at each end of each link, with its line.</summary>
    public IEnumerable<(long Number, int Line)> Ends =>
        entries.SelectMany(entry => new[] { (entry.From, entry.Line), (entry.To, entry.Line) });

    /// <summary>The links with their fixed costs. A toll factor of null is one that nobody has given.</summary>
    public RoadLink[] ToRoads(TntpNodes nodes, double? tollFactor, double distanceFactor)
    {
        if (tollFactor is null && entries.Find(entry => entry.Toll is > 0 or < 0) is { } tolled)
            text.Warn("tolls cost nothing, since no <TOLL FACTOR> is given", tolled.Line);
        return [.. entries.Select(entry => ToRoad(entry, nodes, tollFactor ?? 0, distanceFactor))];
    }

    private RoadLink ToRoad(Entry entry, TntpNodes nodes, double tollFactor, double distanceFactor)
    {
        if (tollFactor > 0 && entry.Toll is null)
            throw text.Error("there is a toll factor, so a link needs a number as its ninth field", entry.Line);
        var link = entry.Link with
        {
            From = nodes.IndexOf(entry.From),
            To = nodes.IndexOf(entry.To),
            FixedCost = tollFactor * (entry.Toll ?? 0) + distanceFactor * entry.Link.Length,
        };
        return link.Fault is { } fault ? throw text.Error(fault, entry.Line) : link;
    }

    /// <summary>An empty cell between two tabs must not shift the fields that follow it.</summary>
    private string[] SplitLine()
    {
        var line = text.Rest[..(text.Rest.IndexOf(';') is >= 0 and var end ? end : text.Rest.Length)].Trim().ToString();
        var words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        firstWidth = entries.Count == 0 ? words.Length : firstWidth;
        if (words.Length == firstWidth)
            return words;
        if (words.Length < firstWidth && line.Split('\t', StringSplitOptions.TrimEntries) is var cells
            && cells.Length == firstWidth)
        {
            return cells;
        }

        if (!hasReportedWidth && words.Length >= NeededFields.Length)
        {
            hasReportedWidth = true;
            text.Warn($"this link has {words.Length} fields, but the first has {firstWidth}; they are read in order");
        }
        return words;
    }

    private Entry ReadEntry(string[] fields)
    {
        if (fields.Length < NeededFields.Length)
            throw text.Error($"the line ends where {NeededFields[fields.Length]} should be");

        var (from, to) = (Node(0), Node(1));
        var (capacity, length) = (Number(2), Number(3));
        var time = IsTimeless(length, fields[4]) ? 0 : Number(4);
        var link = new RoadLink(0, 0, capacity, length, time, Number(5), Number(6));
        if (link.Fault is { } fault)
            throw text.Error(fault);
        double? toll = fields.Length > TollField && NumberText.TryParse(fields[TollField], out var value)
            && double.IsFinite(value) ? value : null;
        return new Entry(from, to, link, toll, text.LineNumber);

        long Node(int field) => TntpNodes.ToNumber(text, fields[field], NeededFields[field]);

        double Number(int field) => text.ToNumber(fields[field], NeededFields[field]);
    }

    /// <summary>Files whose times were computed by a division have none for a connector of no length.</summary>
    private bool IsTimeless(double length, string time)
    {
        if (length != 0 || !(time is "" || TextScanner.Is(time, "inf")))
            return false;
        if (!hasReportedTime)
            text.Warn("links of length 0 whose free-flow time is 'inf' or empty, as here, are read as taking no time");
        hasReportedTime = true;
        return true;
    }

    private sealed record Entry(long From, long To, RoadLink Link, double? Toll, int Line);
}
