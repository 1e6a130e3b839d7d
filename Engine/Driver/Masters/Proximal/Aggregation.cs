namespace Boxstep;

/// <summary>
/// Keeps the proximal problem small, by replacing the lightest of a component's weighted cuts with their weighted mean
/// (Kiwiel, 1983). That leaves the solution as it is, so the method still converges.
/// </summary>
/// <remarks>
/// It costs calls, so it is done only where a round would take much work, in thousands of coordinates. The last digits
/// may need a cut for each coordinate, so the limit doubles whenever many rounds pass without the predicted gain
/// falling.
/// </remarks>
internal sealed class Aggregation(Bundle bundle, int dimension)
{
    /// <summary>At first a component's weighted cuts may have so many entries, which a round passes over.</summary>
    private const int FirstEntries = 1_000_000;

    private const int FewestCuts = 30;

    /// <summary>The predicted gain has fallen when it is this many times smaller.</summary>
    private const double GainReductionFactor = 4;

    /// <summary>The rounds without a fall, for each cut allowed, after which the limit doubles.</summary>
    private const int RoundsPerCutAllowed = 2;

    /// <summary>The share of a component's weighted cuts that stay as they are.</summary>
    private const double KeptShare = 0.7;

    private readonly HashSet<HeldCut> made = [];

    /// <summary>How many weighted cuts one component may have.</summary>
    private int limit = Math.Max(FewestCuts, FirstEntries / Math.Max(1, dimension));
    private double lastFall = double.PositiveInfinity;
    private int rounds;

    public void Compress(ProximalProblem solved, double predictedGain)
    {
        var hasFallen = predictedGain < lastFall / GainReductionFactor;
        (lastFall, rounds) = hasFallen ? (predictedGain, 0) : (lastFall, rounds + 1);
        if (rounds > RoundsPerCutAllowed * limit && limit < dimension)
            (limit, rounds) = (2 * limit, 0);

        // No more cuts than coordinates have weight, so a limit near their number would save little.
        if (2 * limit > dimension || solved.Weights.Length <= limit)
            return;
        var hasMerged = false;
        foreach (var component in bundle.Components.Where(component => component.Cuts.Count > limit))
            hasMerged |= TryMerge(component);
        if (hasMerged)
            solved.Reset();
    }

    /// <summary>
    /// Drops the aggregate cuts and makes no more. Their tiny entries can keep slopes from cancelling.
    /// </summary>
    public void Stop()
    {
        limit = dimension;
        bundle.Drop(made.Contains);
        made.Clear();
    }

    private bool TryMerge(ComponentModel component)
    {
        var weighted = component.Cuts.FindAll(held => held.Weight > 0 && held != component.Support);
        if (weighted.Count <= limit)
            return false;
        var merged = weighted.OrderByDescending(held => held.Weight).Skip((int)(KeptShare * limit)).ToList();
        var weight = merged.Sum(held => held.Weight);
        var shares = merged.ConvertAll(held => new WeightedCut(held.Cut, held.Weight / weight));
        var mean = SummedCuts.Sum(shares, dimension);
        var aggregate = new HeldCut(mean) { Weight = weight, LastUsed = bundle.Round };
        bundle.Replace(component, merged.ToHashSet(), aggregate);
        made.RemoveWhere(held => held.IsDropped);
        made.Add(aggregate);
        return true;
    }
}
