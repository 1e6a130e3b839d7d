namespace Boxstep;

/// <summary>
/// The solution behind a cut of <see cref="BoxstepOptions.SingleCut"/>: the supports that it adds up.
/// </summary>
internal sealed record SummedCuts(WeightedCut[] Parts)
{
    /// <summary>Replaces each summed cut by the oracle's own. If any support is summed, the last one is.</summary>
    public static void Expand(List<WeightedCut> weights)
    {
        if (weights is not [.., { Cut.Solution: SummedCuts }])
            return;
        var whole = weights.ToArray();
        weights.Clear();
        foreach (var (cut, weight) in whole)
        {
            var parts = (cut.Solution as SummedCuts)?.Parts ?? [new WeightedCut(cut, 1)];
            weights.AddRange(parts.Select(part => part with { Weight = weight * part.Weight }));
        }
    }
}
