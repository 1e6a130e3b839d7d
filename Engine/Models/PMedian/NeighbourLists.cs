using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// Each customer's sites in order of cost. Prices reach only about the nearest n/p of them, so a list is sorted only
/// as far as it has been needed. A node of a search has lists of only the sites that are still in play.
/// </summary>
internal sealed class NeighbourLists
{
    private const int MostBisections = 12;

    /// <summary>The costs sought are among the least, so a range is split below its middle.</summary>
    private const double Split = 0.35;

    private readonly PMedianProblem problem;
    private readonly Neighbour[][] lists;
    private readonly double[] keys;
    private readonly int[] items;
    private readonly (NeighbourLists Lists, int[] Renumbered, int[] Taken)? whole;

    public NeighbourLists(PMedianProblem problem)
        : this(problem, problem.SiteCount, null)
    {
    }

    private NeighbourLists(PMedianProblem problem, int siteCount, (NeighbourLists, int[], int[])? whole)
    {
        (this.problem, SiteCount, this.whole) = (problem, siteCount, whole);
        keys = new double[siteCount + 1];
        items = new int[siteCount + 1];
        lists = new Neighbour[problem.CustomerCount][];
        Array.Fill(lists, []);
    }

    public int CustomerCount => lists.Length;

    public int SiteCount { get; }

    /// <summary>The lists of all sites, as far as they are sorted, for another thread.</summary>
    public NeighbourLists Fork()
    {
        var fork = new NeighbourLists(problem);
        lists.CopyTo(fork.lists, 0);
        return fork;
    }

    /// <summary>The lists of some of the sites, which are numbered anew in the order given.</summary>
    public NeighbourLists Among(int[] sites)
    {
        var renumbered = new int[SiteCount];
        Array.Fill(renumbered, -1);
        for (var j = 0; j < sites.Length; j++)
            renumbered[sites[j]] = j;
        return new NeighbourLists(problem, sites.Length, (this, renumbered, new int[CustomerCount]));
    }

    /// <summary>
    /// The start of a customer's list, up to at least one entry that costs the given price or more. A full list ends
    /// with an entry of infinite cost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Neighbour[] Reaching(int customer, double price)
    {
        var list = lists[customer];
        while (list.Length == 0 || list[^1].Cost < price)
            list = Extend(customer);
        return list;
    }

    /// <summary>A customer's nearest neighbours, as many as were already reached.</summary>
    public ReadOnlySpan<Neighbour> Nearest(int customer, int count) => lists[customer].AsSpan(0, count);

    /// <summary>A customer's neighbour of a rank, from 0 for the nearest.</summary>
    public Neighbour At(int customer, int rank) => Longer(customer, rank)[rank];

    /// <summary>
    /// The rank of a customer's first neighbour that is at all open, from a rank on; else of the last.
    /// </summary>
    public int FirstOpen(int customer, int rank, ReadOnlySpan<double> openings)
    {
        for (var list = Longer(customer, rank); rank < SiteCount - 1 && openings[list[rank].Site] == 0;)
            list = ++rank < list.Length ? list : Extend(customer);
        return rank;
    }

    private Neighbour[] Longer(int customer, int length)
    {
        var list = lists[customer];
        while (list.Length <= length)
            list = Extend(customer);
        return list;
    }

    private Neighbour[] Extend(int customer)
    {
        var old = lists[customer];
        var wanted = Math.Max(2 * old.Length, 6 + SiteCount / problem.MedianCount);
        var count = whole is null ? TakeFromCosts(customer, wanted) : TakeFromWhole(customer, wanted);
        if (old.Length + count == SiteCount)
            (keys[count], items[count++]) = (double.PositiveInfinity, -1);

        var list = new Neighbour[old.Length + count];
        old.CopyTo(list, 0);
        for (var k = 0; k < count; k++)
            list[old.Length + k] = new Neighbour(keys[k], items[k]);
        return lists[customer] = list;
    }

    private int TakeFromWhole(int customer, int wanted)
    {
        var (source, renumbered, taken) = whole!.Value;
        var (count, needed, rank) = (0, Math.Min(wanted, SiteCount) - lists[customer].Length, taken[customer]);
        for (var list = source.lists[customer]; count < needed; rank++)
        {
            list = rank < list.Length ? list : source.Extend(customer);
            (keys[count], items[count]) = (list[rank].Cost, renumbered[list[rank].Site]);
            count += items[count] >= 0 ? 1 : 0;
        }
        taken[customer] = rank;
        return count;
    }

    private int TakeFromCosts(int customer, int wanted)
    {
        var costs = problem.GetCosts(customer);
        var floor = lists[customer] is [.., var last] ? last.Cost : double.NegativeInfinity;
        var ceiling = 2 * wanted >= costs.Length ? double.PositiveInfinity : CostOfAbout(wanted, costs);

        var count = 0;
        for (var j = 0; j < costs.Length; j++)
        {
            (keys[count], items[count]) = (costs[j], j);
            count += (costs[j] > floor) & (costs[j] <= ceiling) ? 1 : 0;
        }
        keys.AsSpan(0, count).Sort(items.AsSpan(0, count));
        return count;
    }

    /// <summary>
    /// A cost that at least so many sites do not exceed, and not many more: a bisection on vector counts.
    /// </summary>
    private static double CostOfAbout(int wanted, ReadOnlySpan<double> costs)
    {
        var (low, high) = VectorScans.Range(costs);
        for (var round = 0; round < MostBisections; round++)
        {
            var middle = low + Split * (high - low);
            var count = VectorScans.CountUpTo(middle, costs);
            (low, high) = count < wanted ? (middle, high) : (low, middle);
            if (count >= wanted && 2 * count <= 3 * wanted)
                break;
        }
        return high;
    }

    internal readonly record struct Neighbour(double Cost, int Site);
}
