namespace Boxstep;

/// <summary>An amount that has to travel between two nodes.</summary>
/// <param name="Origin">Where it starts, from 0.</param>
/// <param name="Destination">Where it ends, from 0.</param>
/// <param name="Demand">How much; finite and not negative.</param>
public readonly record struct Commodity(int Origin, int Destination, double Demand)
{
    /// <summary>The largest demand, cost or finite capacity. Sums of their products stay finite.</summary>
    internal const double LargestAmount = 1e100;

    /// <summary>A checked copy of the commodities of a network with so many nodes.</summary>
    internal static Commodity[] Checked(ReadOnlySpan<Commodity> commodities, int nodeCount)
    {
        foreach (var (origin, destination, demand) in commodities)
        {
            if ((uint)origin >= (uint)nodeCount || (uint)destination >= (uint)nodeCount)
            {
                throw new ArgumentException(
                    $"A commodity goes from node {origin} to node {destination}, but there are {nodeCount}.",
                    nameof(commodities));
            }
            Amount(demand, nameof(commodities));
        }
        return commodities.ToArray();
    }

    /// <summary>Checks a demand, a cost or a capacity.</summary>
    internal static double Amount(double value, string name) => value is >= 0 and <= LargestAmount
        ? value
        : throw new ArgumentOutOfRangeException(name, value, "It must be a number from 0 to 1e100.");
}
