namespace Boxstep;

/// <summary>
/// What each customer's price may be, before any solve: enough to pay for about half of the sites in a median's area.
/// Its <i>reach</i> is how far that lies above its nearest site's cost.
/// </summary>
internal sealed class PriceGuess
{
    /// <summary>A cost this many typical reaches away is taken to forbid its pair, and is not reached for.</summary>
    private const double Forbidding = 1e4;

    /// <summary>The least reach that is allowed for in a scale, as a share of the mean.</summary>
    private const double LeastShare = 1e-3;

    /// <summary>Reaches differ by this factor among like customers, by the chance of where the sites lie.</summary>
    private const double Chance = 2;

    private readonly NeighbourLists neighbours;
    private readonly double[] reaches;
    private readonly double meanReach;

    public PriceGuess(NeighbourLists neighbours, int medianCount)
    {
        this.neighbours = neighbours;
        var rank = Math.Min(neighbours.SiteCount - 1, 1 + neighbours.SiteCount / (2 * medianCount));
        reaches = [.. Enumerable.Range(0, neighbours.CustomerCount).Select(i => Reach(i, rank))];

        // The lower quartile, since most customers may have hardly any site that they are allowed.
        var positive = Array.FindAll(reaches, reach => reach > 0);
        Array.Sort(positive);
        var typical = positive.Length > 0 ? positive[positive.Length / 4] : 1;
        for (var i = 0; i < reaches.Length; i++)
        {
            for (var nearer = rank - 1; reaches[i] > Forbidding * typical; nearer--)
                reaches[i] = Math.Max(typical, Reach(i, nearer));
        }
        meanReach = positive.Length > 0 ? reaches.Average() : 1;
    }

    public double Price(int customer) => neighbours.At(customer, 0).Cost + reaches[customer];

    /// <summary>
    /// The unit of a customer's price. A subgradient step goes with the square of a scale, so with the root of the
    /// reach, a heavy or remote customer's price moves in proportion to its costs.
    /// </summary>
    public double Scale(int customer)
    {
        var share = Math.Max(LeastShare, reaches[customer] / meanReach);
        return Math.Sqrt(share / Math.Clamp(share, 1 / Chance, Chance));
    }

    private double Reach(int customer, int rank) =>
        neighbours.At(customer, rank).Cost - neighbours.At(customer, 0).Cost;
}
