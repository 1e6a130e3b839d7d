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
    /// <summary>A site that saves this share of π gets its star too, since the next point may well open it.</summary>
    private const double NearlyOpen = 0.98;

    /// <summary>
    /// Costing the chosen sites takes as long as a call, so it is done at one call in so many at most.
    /// </summary>
    private const int CallsPerPlan = 4;

    /// <summary>The weight of the latest choice of sites in <see cref="Estimate"/>.</summary>
    private const double Recency = 0.1;

    private readonly NeighbourLists neighbours;
    private readonly int medianCount;
    private readonly int fixedCount;
    private readonly double[] openings;
    private readonly double[] starSlope;
    private double starThreshold;
    private double bestValue = double.NegativeInfinity;
    private int callsSincePlan = CallsPerPlan;

    /// <param name="neighbours">The sites in play.</param>
    /// <param name="medianCount">p.</param>
    /// <param name="fixedCount">So many of the first sites are open in any case; fewer than p.</param>
    public PMedianOracle(NeighbourLists neighbours, int medianCount, int fixedCount)
    {
        (this.neighbours, this.medianCount, this.fixedCount) = (neighbours, medianCount, fixedCount);
        Savings = new SiteSavings(neighbours, medianCount, fixedCount);
        (openings, Estimate) = (new double[ComponentCount], new double[ComponentCount]);
        starSlope = new double[Dimension];
        Array.Fill(starSlope, -1);
        starSlope[0] = 1;
    }

    public int Dimension => neighbours.CustomerCount + 1;

    public int ComponentCount => neighbours.SiteCount;

    public int SubproblemCount => 1;

    public SiteSavings Savings { get; }

    /// <summary>The best solution of the linear program met so far.</summary>
    public SitePlan? Best { get; private set; }

    /// <summary>The best of the choices of p whole sites that were costed.</summary>
    public SitePlan? BestChoice { get; private set; }

    /// <summary>
    /// How far each site seems to be open at the optimum: by the last weights, or the recent choices.
    /// </summary>
    public double[] Estimate { get; }

    /// <summary>Maximises the Lagrangian, from given prices or else from a guess.</summary>
    public BoxstepResult Maximize(
        IEnumerable<double>? prices, BoxstepOptions options, IProgress<BoxstepProgress>? progress, Deadline deadline)
    {
        var (driver, customers) = (new BoxstepDriver(this, options), neighbours.CustomerCount);
        var guess = new PriceGuess(neighbours, medianCount);

        // A box of the caller's is in the prices' own units.
        var hasOwnBox = (options.FixedBox ?? options.InitialBox) is not null;
        for (var i = 0; i < customers; i++)
        {
            driver.Problem.SetLinearTerm(i, 1);
            driver.Problem.SetScale(i, hasOwnBox ? 1 : guess.Scale(i));
        }
        driver.Problem.SetLinearTerm(customers, -medianCount);
        driver.Problem.SetScale(customers, 1 + (double)customers / medianCount);

        // Prepare corrects π.
        prices ??= Enumerable.Range(0, customers).Select(guess.Price);
        return driver.Solve(Sense.Maximize, [.. prices, double.MaxValue], progress, deadline);
    }

    public void Prepare(Span<double> point, bool mayImprove)
    {
        Savings.Compute(point);
        var best = -0.5 * (Savings.LastChosen + Savings.FirstRejected);
        starThreshold = -NearlyOpen * Math.Min(best, Math.Max(0, point[^1]));
        point[^1] = mayImprove ? best : point[^1];
    }

    public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
    {
        Savings.BuildStars(starThreshold);
        Array.Clear(openings);
        foreach (var j in Savings.Chosen)
            openings[j] = 1;
        for (var j = 0; j < openings.Length; j++)
        {
            // At a tie the first cut is the support, so that the subgradient opens exactly the chosen sites.
            if (j >= fixedCount && (openings[j] == 0 || point[^1] + Savings[j] > 0))
                cuts.AddCut(j, 0, [], []);
            if (Savings.HasStar(j) && Savings.Star(j, out var cost) is var star)
                cuts.AddCut(j, cost, star, starSlope.AsSpan(0, star.Length));
            Estimate[j] += Recency * (openings[j] - Estimate[j]);
        }

        if (++callsSincePlan >= CallsPerPlan && Savings.Bound > bestValue)
        {
            (bestValue, callsSincePlan) = (Savings.Bound, 0);
            cuts.AddBound(Consider(isWhole: true));
        }
    }

    /// <summary>Opens each site by the weight of its stars. That is a solution unless the box holds π back.</summary>
    public double? Recover(ReadOnlySpan<WeightedCut> cuts)
    {
        Array.Clear(openings);
        foreach (var (cut, weight) in cuts)
        {
            if (!cut.Coordinates.IsEmpty)
                openings[cut.Component] = Math.Min(1, openings[cut.Component] + weight);
        }
        var total = openings.Sum();
        if (Math.Abs(total - medianCount) > 3 * DriverTolerances.Balance * medianCount)
            return null;
        for (var j = 0; j < openings.Length; j++)
            Estimate[j] = openings[j] = Math.Min(1, openings[j] * Math.Max(1, medianCount / total));
        return Consider(isWhole: false);
    }

    private double Consider(bool isWhole)
    {
        var cost = SitePlan.Serve(neighbours, openings);
        if (isWhole && !(cost >= BestChoice?.Cost))
            BestChoice = new SitePlan([.. openings], cost);
        if (!(cost >= Best?.Cost))
            Best = new SitePlan([.. openings], cost);
        return Best!.Cost;
    }
}
