namespace Boxstep;

/// <summary>
/// Exchanges an open site for a closed one while that pays (Teitz and Bart, 1968). As in Resende and Werneck (2007),
/// opening j for r gains gain(j) - loss(r) + overlap(j, r), where only a customer's neighbours up to its second open
/// one contribute, so one round costs about as much as one call of the oracle.
/// </summary>
internal sealed class SwapImprovement(NeighbourLists neighbours)
{
    /// <summary>A swap has to gain this share of the cost.</summary>
    private const double LeastProfit = 1e-12;

    private readonly (int First, int Second, int Next)[] service = new (int, int, int)[neighbours.CustomerCount];
    private readonly int[] firstCustomer = new int[neighbours.SiteCount];
    private readonly double[] gains = new double[neighbours.SiteCount];
    private readonly IndexedVector overlaps = new();

    /// <param name="openings">At least two sites, open in full. They are changed in place.</param>
    /// <param name="token">Ends the improvement early.</param>
    public SitePlan Improve(double[] openings, CancellationToken token)
    {
        overlaps.EnsureDimension(openings.Length);
        var cost = Assign(openings);
        while (!token.IsCancellationRequested && BestSwap(openings, LeastProfit * Math.Abs(cost)) is var (open, close))
        {
            (openings[open], openings[close]) = (1, 0);
            var newCost = Assign(openings);

            // Beside a huge cost, a profit may be only rounding error. Such swaps could go round for ever.
            if (newCost >= cost)
            {
                (openings[open], openings[close]) = (0, 1);
                break;
            }
            cost = newCost;
        }
        return new SitePlan(openings, cost);
    }

    /// <summary>Finds each customer's two nearest open sites, and what each closed one would gain.</summary>
    private double Assign(double[] openings)
    {
        Array.Clear(gains);
        Array.Fill(firstCustomer, -1);
        var total = 0.0;
        for (var i = 0; i < service.Length; i++)
        {
            var first = neighbours.FirstOpen(i, 0, openings);
            var (cost, site) = neighbours.At(i, first);
            service[i] = (first, neighbours.FirstOpen(i, first + 1, openings), firstCustomer[site]);
            firstCustomer[site] = i;
            foreach (var nearer in neighbours.Nearest(i, first))
                gains[nearer.Site] += cost - nearer.Cost;
            total += cost;
        }
        return total;
    }

    private (int Open, int Close)? BestSwap(double[] openings, double leastProfit)
    {
        (int, int)? best = null;
        var mostGaining = Array.IndexOf(gains, gains.Max());
        for (var r = 0; r < openings.Length; r++)
        {
            if (openings[r] == 0)
                continue;
            var loss = 0.0;
            overlaps.Clear();
            overlaps.Add(mostGaining, 0);
            for (var i = firstCustomer[r]; i >= 0; i = service[i].Next)
            {
                var list = neighbours.Nearest(i, service[i].Second + 1);
                var (first, second) = (list[service[i].First].Cost, list[^1].Cost);
                loss += second - first;
                foreach (var (cost, site) in list[..^1])
                    overlaps.Add(site, second - (cost > first ? cost : first));
            }
            foreach (var j in overlaps.Indices)
            {
                if (openings[j] == 0 && gains[j] + overlaps.Exact(j) - loss is var profit && profit > leastProfit)
                    (best, leastProfit) = ((j, r), profit);
            }
        }
        return best;
    }
}
