namespace Boxstep;

/// <summary>Adds up, for the groups of one lane, the objectives and the subgradients of their scenarios.</summary>
internal sealed class GroupSums(ScenarioGroups groups, int firstGroup, int endGroup, int dimension, double costUnit)
{
    /// <summary>Below this share of the costs' unit, an entry of a slope is always rounding error.</summary>
    private const double Noise = 1e-12;

    private readonly double[] values = new double[endGroup - firstGroup];
    private readonly int[] counts = new int[endGroup - firstGroup];
    private readonly double[] slopes = new double[(endGroup - firstGroup) * dimension];

    public void Clear()
    {
        Array.Clear(values);
        Array.Clear(counts);
        Array.Clear(slopes);
    }

    public void Add(int scenario, double value, ReadOnlySpan<double> slope)
    {
        var (group, share) = groups[scenario];
        counts[group - firstGroup]++;
        values[group - firstGroup] += share * value;
        VectorKernels.AddMultiple(SlopeOf(group), slope, share);
    }

    public void AddToSlope(int scenario, int coordinate, double entry)
    {
        var (group, share) = groups[scenario];
        SlopeOf(group)[coordinate] += share * entry;
    }

    /// <summary>Reports a support of each group all of whose scenarios were added, times the sign.</summary>
    public void WriteTo(CutWriter cuts, int sign)
    {
        for (var group = firstGroup; group < endGroup; group++)
        {
            if (counts[group - firstGroup] < groups.FirstScenarioOf(group + 1) - groups.FirstScenarioOf(group))
                continue;
            var slope = SlopeOf(group);
            foreach (ref var entry in slope)
                entry = Math.Abs(entry) > Noise * costUnit ? sign * entry : 0;
            cuts.AddSupport(group, sign * values[group - firstGroup], slope);
        }
    }

    private Span<double> SlopeOf(int group) => slopes.AsSpan((group - firstGroup) * dimension, dimension);
}
