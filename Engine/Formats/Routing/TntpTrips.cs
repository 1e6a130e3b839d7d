namespace Boxstep;

/// <summary>The lines of a TNTP trip table: <c>Origin i</c>, and then entries <c>j : trips;</c>.</summary>
internal sealed class TntpTrips
{
    /// <summary>How far the trips may be from their stated total, which is often rounded, as a part of it.</summary>
    private const double TotalTolerance = 1e-4;

    private readonly TextScanner text;
    private readonly TntpNodes nodes;
    private readonly int zones;
    private readonly List<Commodity> trips = [];
    private readonly HashSet<(int, int)> pairs = [];
    private double total;

    public TntpTrips(TextScanner text, TntpMetadata metadata, TntpNodes nodes)
    {
        (this.text, this.nodes) = (text, nodes);
        zones = metadata.Count("NUMBER OF ZONES", nodes.Numbers.Count);
        if (zones > nodes.Numbers.Count && !nodes.HasGaps)
        {
            throw text.Error(
                $"there are {zones} zones, but the network has {nodes.Numbers.Count} nodes",
                metadata.LineOf("NUMBER OF ZONES"));
        }

        for (long? origin = null; text.NextLine();)
        {
            if (text.Rest.StartsWith("Origin", StringComparison.OrdinalIgnoreCase))
            {
                text.Skip("Origin".Length);
                origin = Zone(text.Word("an origin"), "an origin");
            }
            while (!text.AtEndOfLine)
                ReadTrip(origin ?? throw Expected("'Origin' and a zone"));
        }

        // The total is all that can show a file cut short between two entries. It is that of the entries as written.
        if (metadata.Number("TOTAL OD FLOW") is { } stated && !RoundsTo(total, stated))
        {
            throw text.Error(
                $"the trips add up to {NumberText.Format(total)}, " +
                $"but <TOTAL OD FLOW> is {NumberText.Format(stated)}; " +
                "if the file is whole, correct that line or remove it");
        }
    }

    public Commodity[] ToCommodities(double multiplier) =>
        [.. trips.Select(trip => trip with { Demand = multiplier * trip.Demand }).Where(trip => trip.Demand > 0)];

    /// <summary>Whether a total may have been stated so: as a whole number, or to a few digits.</summary>
    private static bool RoundsTo(double total, double stated) =>
        Math.Abs(total - stated) <= Math.Max(0.5, TotalTolerance * stated);

    private void ReadTrip(long origin)
    {
        var rest = text.Rest;
        var end = rest.IndexOf(';') is >= 0 and var semicolon ? semicolon : rest.Length;
        var colon = rest[..end].IndexOf(':');
        if (colon < 0)
            throw Expected("'destination : trips;'");
        var destination = Zone(rest[..colon].Trim(), "a destination");
        var demand = text.ToNumber(rest[(colon + 1)..end].Trim(), "a number of trips");
        if (demand is < 0 or > 1e30)
            throw text.Error("a number of trips must be from 0 to 1e30");
        text.Skip(Math.Min(end + 1, rest.Length));

        total += demand;
        if (demand == 0 || origin == destination)
            return;
        trips.Add(new(Node(origin), Node(destination), demand));
        if (!pairs.Add((trips[^1].Origin, trips[^1].Destination)))
            text.Warn($"the trips from {origin} to {destination} are given again, and both numbers count");
    }

    /// <summary>The zones are the first nodes, unless the nodes' numbers have gaps; then any node may be one.</summary>
    private long Zone(ReadOnlySpan<char> word, string what) =>
        nodes.HasGaps ? TntpNodes.ToNumber(text, word, what) : text.ToInteger(word, what, 1, zones);

    private int Node(long zone) => nodes.IndexOf(zone) is >= 0 and var node
        ? node
        : throw text.Error($"the zone {zone} has trips, but no link of the network starts or ends there");

    private InputFormatException Expected(string what) =>
        text.Error($"expected {what}, but found {TextScanner.Quote(text.Rest)}");
}
