namespace Boxstep;

/// <summary>
/// The Lagrangian of the p-median problem. With prices yᵢ on (7.6) and a price π on (7.3) it splits by site:
/// <code>
/// v(y, π) = Σ yᵢ - p π + Σⱼ min(0, π + ρⱼ),   ρⱼ = Σᵢ min(0, cᵢⱼ - yᵢ)
/// </code>
/// A site's cuts are 0, for closed, and its <i>stars</i>: the site open, serving the customers whose prices pay for it.
/// A star has about n/p entries. The best π for given y lies between the p-th and the next smallest ρ, negated.
/// </summary>
internal sealed class PMedianOracle : IOracle, IPrimalRecovery
{
    private readonly PMedianProblem problem;
    private readonly NeighbourLists neighbours;
    private readonly int[] reach;
    private readonly double[] keys;
    private readonly int[] ranked;
    private readonly double[] openings;
    private readonly int[] starStart;
    private readonly int[] starEnd;
    private readonly double[] starCost;
    private readonly double[] starSlope;
    private int[] members = [];
    private double starThreshold;
    private double bestValue = double.NegativeInfinity;

    public PMedianOracle(PMedianProblem problem, NeighbourLists neighbours)
    {
        (this.problem, this.neighbours) = (problem, neighbours);
        var sites = problem.SiteCount;
        reach = new int[problem.CustomerCount];
        (Savings, keys, openings, starCost) = (new double[sites], new double[sites], new double[sites], new double[sites]);
        (ranked, starStart, starEnd) = (new int[sites], new int[sites], new int[sites]);
        starSlope = new double[problem.CustomerCount + 1];
        Array.Fill(starSlope, -1);
        starSlope[0] = 1;
    }

    public int Dimension => problem.CustomerCount + 1;

    public int ComponentCount => problem.SiteCount;

    public int SubproblemCount => 1;

    /// <summary>Each site's ρ at the last point.</summary>
    public double[] Savings { get; }

    /// <summary>The best solution met so far.</summary>
    public SitePlan? Best { get; private set; }

    public void Describe(BoxstepProblem outer)
    {
        for (var i = 0; i < problem.CustomerCount; i++)
            outer.SetLinearTerm(i, 1);
        outer.SetLinearTerm(problem.CustomerCount, -problem.MedianCount);
        outer.SetScale(problem.CustomerCount, 1.0 + problem.CustomerCount / problem.MedianCount);
    }

    /// <summary>Prices at which each customer pays for about half of the sites in a median's area.</summary>
    public double[] FirstPrices()
    {
        var prices = new double[Dimension];
        var rank = Math.Min(problem.SiteCount - 1, 1 + problem.SiteCount / (2 * problem.MedianCount));
        for (var i = 0; i < problem.CustomerCount; i++)
            prices[i] = neighbours.At(i, rank).Cost;
        prices[^1] = double.MaxValue;
        return prices;
    }

    public void Prepare(Span<double> point, bool mayImprove)
    {
        FindSavings(point);
        var p = problem.MedianCount;
        for (var j = 0; j < keys.Length; j++)
            (keys[j], ranked[j]) = (Savings[j], j);
        Selection.Smallest(keys, ranked, p);
        var next = 0.0;
        foreach (var key in keys.AsSpan(p))
            next = key < next ? key : next;

        var best = -0.5 * (keys[p - 1] + next);
        starThreshold = -0.98 * Math.Min(best, Math.Max(0, point[^1]));
        point[^1] = mayImprove ? best : point[^1];
    }

    public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
    {
        BuildStars();
        Array.Clear(openings);
        var value = 0.0;
        foreach (var j in ranked.AsSpan(0, problem.MedianCount))
            (openings[j], value) = (1, value + Savings[j]);
        for (var j = 0; j < Savings.Length; j++)
        {
            if (openings[j] == 0 || point[^1] + Savings[j] > 0)
                cuts.AddCut(j, 0, [], []);
            if (starEnd[j] > starStart[j])
            {
                var star = members.AsSpan(starStart[j]..starEnd[j]);
                cuts.AddCut(j, starCost[j], star, starSlope.AsSpan(0, star.Length));
            }
        }

        foreach (var y in point[..^1])
            value += y;
        if (value > bestValue)
        {
            bestValue = value;
            cuts.AddBound(Consider());
        }
    }

    /// <summary>Opens each site by the weight of its stars, and scales the openings to add up to p.</summary>
    public double? Recover(ReadOnlySpan<WeightedCut> cuts)
    {
        Array.Clear(openings);
        var total = 0.0;
        foreach (var (cut, weight) in cuts)
        {
            if (!cut.Coordinates.IsEmpty)
                (openings[cut.Component], total) = (Math.Min(1, openings[cut.Component] + weight), total + weight);
        }
        return Math.Abs(total - problem.MedianCount) <= 1e-9 * problem.MedianCount ? Consider() : null;
    }

    private double Consider()
    {
        var cost = SitePlan.Serve(problem, neighbours, openings);
        if (Best is null || cost < Best.Cost)
            Best = new SitePlan([.. openings], cost);
        return Best.Cost;
    }

    private void FindSavings(ReadOnlySpan<double> prices)
    {
        var (savings, counts) = (Savings, starEnd);
        Array.Clear(savings);
        Array.Clear(counts);
        for (var i = 0; i < reach.Length; i++)
        {
            var (price, list, rank) = (prices[i], neighbours.Reaching(i, prices[i]), 0);
            for (; list.At(rank).Cost < price; rank++)
            {
                savings.At(list.At(rank).Site) += list.At(rank).Cost - price;
                counts.At(list.At(rank).Site)++;
            }
            reach[i] = rank;
        }
    }

    /// <summary>Lists the stars of the sites that open or nearly do: first π's coordinate, then the customers.</summary>
    private void BuildStars()
    {
        var used = 0;
        for (var j = 0; j < Savings.Length; j++)
        {
            var size = Savings[j] <= starThreshold ? 1 + starEnd[j] : 0;
            (starStart[j], starEnd[j], starCost[j]) = (used, size > 0 ? used + 1 : 0, 0);
            Growth.Ensure(ref members, used + size + 1);
            members[used] = problem.CustomerCount;
            used += size;
        }
        for (var i = 0; i < reach.Length; i++)
        {
            foreach (var (cost, site) in neighbours.Reaching(i, double.NegativeInfinity).AsSpan(0, reach[i]))
            {
                if (starEnd.At(site) > 0)
                {
                    members[starEnd.At(site)++] = i;
                    starCost.At(site) += cost;
                }
            }
        }
    }
}
