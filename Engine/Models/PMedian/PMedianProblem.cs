namespace Boxstep;

/// <summary>
/// Open p of the sites so that serving each customer from an open one costs least:
/// <code>
/// min Σ cᵢⱼ xᵢⱼ   s.t.   Σⱼ zⱼ = p,   xᵢⱼ ≤ zⱼ,   Σⱼ xᵢⱼ = 1,   0 ≤ x, z ≤ 1
/// </code>
/// This is (7.2)-(7.6), with zⱼ for the paper's xⱼⱼ, so that the sites need not be the customers.
/// </summary>
public sealed class PMedianProblem
{
    private const double LargestCost = 1e100;

    private readonly double[] costs;

    /// <param name="customerCount">The number of customers.</param>
    /// <param name="siteCount">The number of sites.</param>
    /// <param name="costs">
    /// For one customer after another, the cost of serving it from each site: its weight times the distance. Copied.
    /// </param>
    /// <param name="medianCount">p, the number of sites to open.</param>
    /// <exception cref="ArgumentException">The sizes do not fit together, or a cost is not finite.</exception>
    public PMedianProblem(int customerCount, int siteCount, ReadOnlySpan<double> costs, int medianCount)
        : this(costs.ToArray(), customerCount, siteCount, medianCount)
    {
    }

    /// <summary>Keeps the array, which the caller must not change.</summary>
    internal PMedianProblem(double[] costs, int customerCount, int siteCount, int medianCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(customerCount);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(medianCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(medianCount, siteCount);
        if (costs.Length != (long)customerCount * siteCount)
            throw new ArgumentException("There must be one cost for each customer and site.", nameof(costs));
        if (Array.FindIndex(costs, cost => !(Math.Abs(cost) <= LargestCost)) is >= 0 and var bad)
        {
            throw new ArgumentException(
                $"The cost of customer {bad / siteCount} at site {bad % siteCount} is NaN or beyond ±1e100.",
                nameof(costs));
        }
        (this.costs, CustomerCount, SiteCount, MedianCount) = (costs, customerCount, siteCount, medianCount);
    }

    /// <summary>The number of customers.</summary>
    public int CustomerCount { get; }

    /// <summary>The number of sites.</summary>
    public int SiteCount { get; }

    /// <summary>p, the number of sites to open.</summary>
    public int MedianCount { get; }

    /// <summary>The sites that are open in any case, in order. They count towards p.</summary>
    public IReadOnlyList<int> KeptSites { get; private init; } = [];

    /// <summary>The same problem, in which these sites, and no others, are open in any case.</summary>
    /// <exception cref="ArgumentException">A site does not exist, or there are more than p.</exception>
    public PMedianProblem Keeping(IEnumerable<int> sites)
    {
        int[] kept = [.. sites.Distinct().Order()];
        if (kept.Length > 0 && (kept[0] < 0 || kept[^1] >= SiteCount))
            throw new ArgumentOutOfRangeException(nameof(sites), $"The problem has {SiteCount} sites, from 0.");
        return kept.Length <= MedianCount
            ? new(costs, CustomerCount, SiteCount, MedianCount) { KeptSites = kept.AsReadOnly() }
            : throw new ArgumentException($"{kept.Length} sites are kept, but p is {MedianCount}.", nameof(sites));
    }

    /// <summary>The cost of serving a customer from each site.</summary>
    public ReadOnlySpan<double> GetCosts(int customer) => (uint)customer < (uint)CustomerCount
        ? costs.AsSpan(customer * SiteCount, SiteCount)
        : throw new ArgumentOutOfRangeException(nameof(customer));

    /// <summary>The whole problem as one linear program: the sites' variables, then each customer's.</summary>
    public LinearProgram ToLinearProgram()
    {
        var program = new LinearProgram { Name = "pmedian" };
        Variable[] open = [.. Enumerable.Range(1, SiteCount).Select(j => program.AddVariable(0, 0, 1, $"open_{j}"))];
        foreach (var site in KeptSites)
            program.SetLower(open[site], 1);
        program.AddConstraint(MedianCount, MedianCount, open, [.. open.Select(_ => 1.0)], "medians");
        for (var i = 0; i < CustomerCount; i++)
        {
            var served = program.AddConstraint(1, 1, $"served_{i + 1}");
            for (var j = 0; j < SiteCount; j++)
            {
                var share = program.AddVariable(GetCosts(i)[j], 0, 1, [served], [1], $"share_{i + 1}_{j + 1}");
                program.AddConstraint(double.NegativeInfinity, 0, [share, open[j]], [1, -1], $"link_{i + 1}_{j + 1}");
            }
        }
        return program;
    }

    /// <summary>Whether every cost is a whole number, and so the cost of every choice of sites.</summary>
    internal bool HasWholeCosts() => VectorScans.AreWhole(costs);
}
