namespace Boxstep;

/// <summary>
/// The p-median problem seen from its sites (section 5's direction): minimise over the openings z, with Σ z = p, the
/// customers' costs
/// <code>
/// θᵢ(z) = max over y of   y - Σⱼ max(0, y - cᵢⱼ) zⱼ
/// </code>
/// A cut is one price y of one customer, and only the costs cᵢⱼ are worth trying. So the weights of the cuts are the
/// prices of (7.6) again, and the local problem holds just the pairs that are undecided near given prices. That ends a
/// solve in a few rounds where stars would have to be tried in very many combinations.
/// </summary>
/// <param name="neighbours">The sites in play.</param>
/// <param name="medianCount">p.</param>
/// <param name="fixedCount">So many of the first sites are open in any case.</param>
/// <param name="cap">The highest price of a cut. A dearer pair counts as costing this much.</param>
internal sealed class OpeningsOracle(NeighbourLists neighbours, int medianCount, int fixedCount, double cap) : IOracle
{
    /// <summary>Slopes beyond this are too large for the local problem.</summary>
    private const double LargestSlope = 1e12;

    private readonly int[] sites = new int[neighbours.SiteCount];
    private readonly double[] slope = new double[neighbours.SiteCount];
    private double[]? prices;

    /// <summary>Whether a price was ever held down to the cap.</summary>
    public bool HasCapped { get; private set; }

    /// <summary>The power of two in whose multiples the driver sees the costs.</summary>
    public double Unit { get; } = cap > LargestSlope ? Math.ScaleB(1, Math.ILogB(cap / LargestSlope)) : 1;

    public int Dimension => neighbours.SiteCount;

    public int ComponentCount => neighbours.CustomerCount;

    public int SubproblemCount => 1;

    /// <summary>The prices that the weights of a result make.</summary>
    public double[] PricesOf(BoxstepResult result)
    {
        var weighted = new double[ComponentCount];
        foreach (var (cut, weight) in result.WeightedCuts)
            weighted[cut.Component] += weight * cut.Constant * Unit;
        return weighted;
    }

    /// <summary>Minimises from feasible openings, with first cuts on both sides of nearly optimal prices.</summary>
    public BoxstepResult Minimize(
        double[] openings, double[] nearPrices, BoxstepOptions options, IProgress<BoxstepProgress>? progress,
        Deadline deadline)
    {
        // The box ends on a vertex, where the fewest sites are partly open.
        var driver = new BoxstepDriver(
            this, options with { Master = BoxstepMaster.Box, InitialBox = 1, ValueScale = options.ValueScale / Unit });
        driver.Problem.SetBounds(0, 1);
        for (var j = 0; j < fixedCount; j++)
            driver.Problem.SetBounds(j, 1, 1);
        int[] everySite = [.. Enumerable.Range(0, Dimension)];
        driver.Problem.AddRow(medianCount, medianCount, everySite, [.. everySite.Select(_ => 1.0)]);
        prices = nearPrices;
        return driver.Solve(Sense.Minimize, openings, progress, deadline);
    }

    public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
    {
        for (var i = 0; i < ComponentCount; i++)
        {
            Report(i, CostOfLastShare(i, point), cuts);
            if (prices is null)
                continue;

            var (list, above) = (neighbours.Reaching(i, prices[i]), 0);
            while (above < Dimension - 1 && list[above].Cost < prices[i])
                above++;
            Report(i, list[above].Cost, cuts);
            Report(i, list[Math.Max(0, above - 1)].Cost, cuts);
        }
        prices = null;
    }

    /// <summary>The best price at these openings: the cost of the site that completes the customer's service.</summary>
    private double CostOfLastShare(int customer, ReadOnlySpan<double> openings)
    {
        for (var (left, rank) = (1.0, 0); ; rank++)
        {
            rank = neighbours.FirstOpen(customer, rank, openings);
            var (cost, site) = neighbours.At(customer, rank);
            left -= openings[site];
            if (left <= DriverTolerances.SameNumber || rank == Dimension - 1)
                return cost;
        }
    }

    private void Report(int customer, double price, CutWriter cuts)
    {
        HasCapped |= price > cap;
        price = Math.Min(price, cap);
        var (list, count) = (neighbours.Reaching(customer, price), 0);
        for (; list[count].Cost < price; count++)
            (sites[count], slope[count]) = (list[count].Site, (list[count].Cost - price) / Unit);
        cuts.AddCut(customer, price / Unit, sites.AsSpan(0, count), slope.AsSpan(0, count));
    }
}
