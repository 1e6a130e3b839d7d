namespace Boxstep;

/// <summary>A node of the search for p whole sites. A site that is neither open nor free is closed.</summary>
/// <param name="Open">The sites that are open.</param>
/// <param name="Free">The undecided sites.</param>
/// <param name="Prices">Where its parent's solve ended.</param>
internal sealed record MedianNode(int[] Open, int[] Free, double[]? Prices)
{
    /// <summary>The sites in play, the open ones first.</summary>
    public int[] Sites => [.. Open, .. Free];
}
