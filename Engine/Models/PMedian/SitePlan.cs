namespace Boxstep;

/// <summary>
/// How far each site is open. That settles the rest of a solution: each customer takes what its nearest sites offer
/// until it is served in full.
/// </summary>
internal sealed record SitePlan(double[] Openings, double Cost)
{
    /// <summary>
    /// The openings add up to p only within the driver's tolerance, so a customer with this little left is served.
    /// </summary>
    public const double UnservedShare = 1e-7;

    /// <summary>The cost of serving everyone from these openings. The shares are listed if a list is given.</summary>
    public static double Serve(
        NeighbourLists neighbours, ReadOnlySpan<double> openings, List<PMedianAssignment>? shares = null)
    {
        var total = 0.0;
        for (var i = 0; i < neighbours.CustomerCount; i++)
        {
            for (var (left, rank) = (1.0, 0); left > 0; rank++)
            {
                rank = neighbours.FirstOpen(i, rank, openings);
                var (cost, site) = neighbours.At(i, rank);
                var isTooLittle = openings[site] < left - UnservedShare && rank < neighbours.SiteCount - 1;
                var share = isTooLittle ? openings[site] : left;
                total += share * cost;
                left -= share;
                shares?.Add(new PMedianAssignment(i, site, share));
            }
        }
        return total;
    }
}
