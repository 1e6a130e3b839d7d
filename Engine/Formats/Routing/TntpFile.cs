namespace Boxstep;

/// <summary>Road networks and trip tables in the TNTP format of Transportation Networks for Research.</summary>
public static class TntpFile
{
    /// <summary>How far the trips may be from their stated total, which is often rounded, as a part of it.</summary>
    private const double TotalTolerance = 1e-4;

    /// <summary>Reads a network and its trips. Trips of no demand, and those within one zone, are left out.</summary>
    /// <exception cref="InputFormatException">An input is not such a file, or the two do not fit.</exception>
    /// <exception cref="IOException">A file cannot be read.</exception>
    public static RoadNetwork Read(TextSource network, TextSource trips)
    {
        using var text = new TextScanner(network) { CommentMarker = "~" };
        var metadata = new TntpMetadata(text);
        var (nodes, count) = (metadata.Count("NUMBER OF NODES"), metadata.Count("NUMBER OF LINKS"));
        var firstThrough = Math.Max(1, metadata.Count("FIRST THRU NODE", 1)) - 1;
        if (firstThrough > nodes)
            throw text.Error($"the first through node is beyond the {nodes} nodes", metadata.LineOf("FIRST THRU NODE"));

        var links = new List<RoadLink>();
        while (text.NextLine())
        {
            if (links.Count == count)
                throw text.Error($"the file goes on after the {count} links that its metadata give");
            links.Add(ReadLink(text, nodes));
        }
        if (links.Count < count)
            throw text.Error($"the file ends after {links.Count} of its {count} links");
        text.CheckClaim(nodes, "nodes", metadata.LineOf("NUMBER OF NODES"));
        return new RoadNetwork(nodes, [.. links], [.. ReadTrips(trips, nodes)], firstThrough);
    }

    /// <summary>Speed, toll and type may follow the power; no model uses them.</summary>
    private static RoadLink ReadLink(TextScanner text, int nodes)
    {
        var link = new RoadLink(
            text.Index("a link's first node", nodes), text.Index("a link's second node", nodes),
            text.Number("a link's capacity"), text.Number("a link's length"), text.Number("a link's free-flow time"),
            text.Number("a link's B"), text.ToNumber(text.Word("a link's power").TrimEnd(';'), "a link's power"));
        return link.Fault is { } fault ? throw text.Error(fault) : link;
    }

    private static List<Commodity> ReadTrips(TextSource source, int nodes)
    {
        using var text = new TextScanner(source) { CommentMarker = "~" };
        var metadata = new TntpMetadata(text);
        var zones = metadata.Count("NUMBER OF ZONES", nodes);
        if (zones > nodes)
        {
            throw text.Error(
                $"there are {zones} zones, but the network has {nodes} nodes", metadata.LineOf("NUMBER OF ZONES"));
        }

        var (trips, origin) = (new List<Commodity>(), -1);
        while (text.NextLine())
        {
            if (text.Rest.StartsWith("Origin", StringComparison.OrdinalIgnoreCase))
            {
                text.Skip("Origin".Length);
                origin = text.Index("an origin", zones);
            }
            while (!text.AtEndOfLine)
                trips.Add(ReadTrip(text, origin, zones));
        }

        // The total is all that can show a file cut short between two entries.
        var total = trips.Sum(trip => trip.Demand);
        if (metadata.Number("TOTAL OD FLOW") is { } stated && !RoundsTo(total, stated))
        {
            throw text.Error(
                $"the trips add up to {NumberText.Format(total)}, " +
                $"but <TOTAL OD FLOW> is {NumberText.Format(stated)}; " +
                "if the file is whole, correct that line or remove it");
        }
        trips.RemoveAll(trip => trip.Demand == 0 || trip.Origin == trip.Destination);
        return trips;
    }

    /// <summary>Whether a total may have been stated so: as a whole number, or to a few digits.</summary>
    private static bool RoundsTo(double total, double stated) =>
        Math.Abs(total - stated) <= Math.Max(0.5, TotalTolerance * stated);

    private static Commodity ReadTrip(TextScanner text, int origin, int zones)
    {
        var rest = text.Rest;
        var end = rest.IndexOf(';') is >= 0 and var semicolon ? semicolon : rest.Length;
        var colon = rest[..end].IndexOf(':');
        if (origin < 0 || colon < 0)
        {
            var expected = origin < 0 ? "'Origin' and a zone" : "'destination : trips;'";
            throw text.Error($"expected {expected}, but found {TextScanner.Quote(rest)}");
        }
        var destination = text.ToInteger(rest[..colon].Trim(), "a destination", 1, zones) - 1;
        var demand = text.ToNumber(rest[(colon + 1)..end].Trim(), "a number of trips");
        text.Skip(Math.Min(end + 1, rest.Length));
        return demand is >= 0 and <= 1e30
            ? new(origin, destination, demand)
            : throw text.Error("a number of trips must be from 0 to 1e30");
    }
}
