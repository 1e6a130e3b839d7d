namespace Boxstep;

/// <summary>
/// How far each site is open. That settles the rest of a solution: each customer takes what its nearest sites offer
/// until it is served in full.
/// </summary>
internal sealed record SitePlan(double[] Openings, double Cost)
{
    /// <summary>A customer with this little left unserved is served: the openings add up to p only within rounding.</summary>
    private const double Served = 1e-12;

    /// <summary>The cost of serving everyone from these openings. The shares are listed if a list is given.</summary>
    public static double Serve(
        PMedianProblem problem, NeighbourLists neighbours, ReadOnlySpan<double> openings,
        List<PMedianAssignment>? shares = null)
    {
        var total = 0.0;
        for (var i = 0; i < problem.CustomerCount; i++)
        {
            var left = 1.0;
            for (var rank = 0; left > Served && rank < problem.SiteCount; rank++)
            {
                var (cost, site) = neighbours.At(i, rank);
                if (openings[site] == 0)
                    continue;
                var share = openings[site] < left ? openings[site] : left;
                total += share * cost;
                left -= share;
                shares?.Add(new PMedianAssignment(i, site, share));
            }
        }
        return total;
    }
}
