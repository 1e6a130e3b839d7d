namespace Boxstep;

/// <summary>Road networks and trip tables in the TNTP format of Transportation Networks for Research.</summary>
public static class TntpFile
{
    /// <summary>
    /// Reads a network and its trips, with the toll factor, distance factor and demand multiplier that their metadata
    /// give. Trips of no demand, and those within one zone, are left out.
    /// </summary>
    /// <exception cref="InputFormatException">An input is not such a file, or the two do not fit.</exception>
    /// <exception cref="IOException">A file cannot be read.</exception>
    public static RoadNetwork Read(TextSource network, TextSource trips) => Read(network, trips, null, null);

    /// <summary>Reads a network and its trips, with factors that override those of the files.</summary>
    /// <param name="network">The links.</param>
    /// <param name="trips">The trip table.</param>
    /// <param name="tollFactor">
    /// What a unit of toll adds to a link's <see cref="RoadLink.FixedCost"/>; null for the files' factor, or else 0.
    /// </param>
    /// <param name="distanceFactor">The same for a unit of length.</param>
    /// <exception cref="ArgumentOutOfRangeException">A factor is not from 0 to 1e30.</exception>
    /// <exception cref="InputFormatException">An input is not such a file, or the two do not fit.</exception>
    /// <exception cref="IOException">A file cannot be read.</exception>
    public static RoadNetwork Read(TextSource network, TextSource trips, double? tollFactor, double? distanceFactor)
    {
        CheckFactor(tollFactor, nameof(tollFactor));
        CheckFactor(distanceFactor, nameof(distanceFactor));

        using var networkText = new TextScanner(network) { CommentMarker = "~" };
        var ofNetwork = new TntpMetadata(networkText, "NUMBER OF NODES", "NUMBER OF LINKS", "FIRST THRU NODE");
        var nodeCount = ofNetwork.Count("NUMBER OF NODES");
        var links = new TntpLinks(networkText, ofNetwork.Count("NUMBER OF LINKS"));
        var nodes = new TntpNodes(networkText, ofNetwork, nodeCount, links.Ends);

        using var tripText = new TextScanner(trips) { CommentMarker = "~" };
        var ofTrips = new TntpMetadata(tripText, "TOTAL OD FLOW");
        var table = new TntpTrips(tripText, ofTrips, nodes);

        var roads = links.ToRoads(
            nodes, tollFactor ?? ofTrips.Factor(TntpMetadata.TollFactor, ofNetwork),
            distanceFactor ?? ofTrips.Factor(TntpMetadata.DistanceFactor, ofNetwork) ?? 0);
        var demands = table.ToCommodities(ofTrips.Factor(TntpMetadata.DemandMultiplier, ofNetwork) ?? 1);
        return new RoadNetwork(nodes.Numbers.Count, roads, demands, nodes.FirstThrough) { NodeNumbers = nodes.Numbers };
    }

    private static void CheckFactor(double? factor, string name)
    {
        if (factor is not (null or (>= 0 and <= TntpMetadata.LargestFactor)))
            throw new ArgumentOutOfRangeException(name, factor, "It must be a number from 0 to 1e30.");
    }
}
