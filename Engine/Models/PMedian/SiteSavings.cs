namespace Boxstep;

/// <summary>
/// What each site saves at given prices, ρⱼ = Σᵢ min(0, cᵢⱼ - yᵢ), and the p sites that save most: the subproblem of
/// pricing (7.6). Only the neighbours below a customer's price are touched.
/// </summary>
/// <param name="neighbours">The sites in play.</param>
/// <param name="medianCount">p.</param>
/// <param name="fixedCount">So many of the first sites are open in any case; fewer than p.</param>
internal sealed class SiteSavings(NeighbourLists neighbours, int medianCount, int fixedCount)
{
    private readonly int[] reach = new int[neighbours.CustomerCount];
    private readonly Tally[] tallies = new Tally[neighbours.SiteCount];
    private readonly double[] keys = new double[neighbours.SiteCount];
    private readonly int[] ranked = new int[neighbours.SiteCount];
    private int[] members = [];
    private (int Customer, int Site, double Cost)[] pairs = [];

    /// <summary>The p sites to open.</summary>
    public ReadOnlySpan<int> Chosen => ranked.AsSpan(0, medianCount);

    /// <summary>The ρ of the worst chosen site that is not fixed.</summary>
    public double LastChosen { get; private set; }

    /// <summary>The ρ of the best site not chosen; 0 if all are.</summary>
    public double FirstRejected { get; private set; }

    /// <summary>Σ y + Σ ρ over the chosen sites: the Lagrangian bound.</summary>
    public double Bound { get; private set; }

    public double this[int site] => tallies[site].Saving;

    public void Compute(ReadOnlySpan<double> prices)
    {
        var (tallies, bound, magnitude) = (this.tallies, 0.0, 0.0);
        Array.Clear(tallies);
        for (var i = 0; i < reach.Length; i++)
        {
            var (price, list, rank) = (prices[i], neighbours.Reaching(i, prices[i]), 0);
            for (; list.At(rank).Cost < price; rank++)
            {
                ref var tally = ref tallies.At(list.At(rank).Site);
                tally.Saving += list.At(rank).Cost - price;
                tally.Customers++;
            }
            reach[i] = rank;
            bound += price;
            magnitude += Math.Abs(price);
        }

        for (var j = 0; j < keys.Length; j++)
            (keys[j], ranked[j]) = (tallies[j].Saving, j);
        Selection.Smallest(keys.AsSpan(fixedCount), ranked.AsSpan(fixedCount), medianCount - fixedCount);
        var next = 0.0;
        foreach (var saving in keys.AsSpan(medianCount))
            next = saving < next ? saving : next;
        foreach (var saving in keys.AsSpan(0, medianCount))
            bound += saving;

        // Huge prices cancel against the savings, and what rounding leaves of them must not pass for a bound.
        bound -= Math.Max(0, DriverTolerances.SumError * 2 * magnitude - DriverTolerances.SameNumber * Math.Abs(bound));
        (LastChosen, FirstRejected, Bound) = (keys[medianCount - 1], next, bound);
    }

    /// <summary>
    /// Lists the customers who pay for each site that is fixed or has a ρ up to the threshold. Each list opens with
    /// the index that follows the customers', which is the coordinate of π.
    /// </summary>
    public void BuildStars(double threshold)
    {
        var (tallies, used) = (this.tallies, 0);
        for (var j = 0; j < tallies.Length; j++)
        {
            var size = (j < fixedCount) | (tallies[j].Saving <= threshold) ? 1 + tallies[j].Customers : 0;
            tallies[j].End = size > 0 ? used + 1 : 0;
            used += size;
        }
        Growth.Ensure(ref members, used);
        Growth.Ensure(ref pairs, used + 1);
        members.AsSpan(0, used).Fill(reach.Length);

        // Few neighbours are in a star, and which is unpredictable, so they are first picked out without a branch.
        var (found, count) = (pairs, 0);
        for (var i = 0; i < reach.Length; i++)
        {
            foreach (ref readonly var neighbour in neighbours.Nearest(i, reach[i]))
            {
                found.At(count) = (i, neighbour.Site, neighbour.Cost);
                count += tallies.At(neighbour.Site).End > 0 ? 1 : 0;
            }
        }
        foreach (var (customer, site, cost) in found.AsSpan(0, count))
        {
            members[tallies[site].End++] = customer;
            tallies[site].Cost += cost;
        }
    }

    public bool HasStar(int site) => tallies[site].End > 0;

    /// <summary>A site's star, and the cost of serving it.</summary>
    public ReadOnlySpan<int> Star(int site, out double cost)
    {
        ref var tally = ref tallies[site];
        cost = tally.Cost;
        return members.AsSpan((tally.End - tally.Customers - 1)..tally.End);
    }

    private struct Tally
    {
        public double Saving;
        public double Cost;
        public int Customers;
        public int End;
    }
}
