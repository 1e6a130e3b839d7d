namespace Boxstep;

/// <summary>
/// The solution behind a cut that the driver has made, by aggregation or for <see cref="BoxstepOptions.SingleCut"/>:
/// the oracle's own cuts that it adds up.
/// </summary>
internal sealed record SummedCuts(WeightedCut[] Parts)
{
    /// <summary>A part with less than this share of the weight is lost in the rounding of the sum.</summary>
    private const double LeastShare = 1e-18;

    /// <summary>The weighted sum of some cuts of one component.</summary>
    public static Cut Sum(List<WeightedCut> parts, int dimension)
    {
        var (first, constant, slope) = (parts[0].Cut, 0.0, new double[dimension]);
        foreach (var (cut, weight) in parts)
        {
            cut.Function.AddSlopeTo(slope, cut.Sign * weight);
            constant += weight * cut.Constant;
        }

        Expand(parts);
        var least = LeastShare * parts.Max(part => part.Weight);
        var solution = new SummedCuts([.. parts.Where(part => part.Weight >= least)]);
        return Cut.OfDense(first.Component, constant, slope, solution, first.Sign);
    }

    /// <summary>Replaces each summed cut by the oracle's own, and lists each of those once.</summary>
    public static void Expand(List<WeightedCut> weights)
    {
        if (!weights.Exists(part => part.Cut.Solution is SummedCuts))
            return;
        var (whole, places) = (weights.ToArray(), new Dictionary<Cut, int>());
        weights.Clear();
        foreach (var (sum, multiple) in whole)
        {
            foreach (var (cut, weight) in (sum.Solution as SummedCuts)?.Parts ?? [new WeightedCut(sum, 1)])
            {
                if (places.TryAdd(cut, weights.Count))
                    weights.Add(new WeightedCut(cut, multiple * weight));
                else
                    weights[places[cut]] = new WeightedCut(cut, weights[places[cut]].Weight + multiple * weight);
            }
        }
    }
}
