namespace Boxstep;

/// <summary>A node of the search for p whole sites. A site that is neither open nor free is closed.</summary>
internal sealed class MedianNode(int[] open, int[] free, double[]? prices)
{
    public int[] Open { get; set; } = open;

    /// <summary>The undecided sites. Once the node is bounded, the first is the one to branch on.</summary>
    public int[] Free { get; set; } = free;

    /// <summary>The sites in play, the open ones first.</summary>
    public int[] Sites => [.. Open, .. Free];

    /// <summary>Where its parent's solve ended, and then its own.</summary>
    public double[]? Prices { get; set; } = prices;
}
