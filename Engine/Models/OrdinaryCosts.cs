namespace Boxstep;

/// <summary>
/// The costs from which a model guesses its prices: those that are not rounding residue, and neither penalise nor bar a
/// choice.
/// </summary>
internal static class OrdinaryCosts
{
    /// <summary>An ordinary cost is at most so many times the <see cref="CostScale.Typical"/> one.</summary>
    private const double WidestRatio = 1 << 14;

    /// <summary>A cost below this, such as cos 90°, stands where a zero was meant.</summary>
    private const double LargestResidue = 1e-14;

    /// <summary>The options of a model with these costs.</summary>
    public static BoxstepOptions Scale(BoxstepOptions options, ReadOnlySpan<double> costs) =>
        options.ScaledTo(WithoutResidue(costs));

    /// <inheritdoc cref="CostScale.Unit"/>
    public static double Unit(ReadOnlySpan<double> costs) => CostScale.Unit(WithoutResidue(costs));

    /// <summary>The size of the largest cost that would be ordinary among these.</summary>
    public static double Limit(ReadOnlySpan<double> costs) => WidestRatio * CostScale.Typical(WithoutResidue(costs));

    /// <summary>The mean size of the costs up to a <see cref="Limit"/>; the typical cost if that is no size.</summary>
    public static double Mean(ReadOnlySpan<double> costs, double limit)
    {
        var (sum, count) = (0.0, 0);
        foreach (var cost in costs)
        {
            if (Math.Abs(cost) <= limit)
                (sum, count) = (sum + Math.Abs(cost), count + 1);
        }
        return sum > limit * LargestResidue ? sum / count : limit / WidestRatio;
    }

    /// <summary>A copy with zeros for the residue, unless that is all there is.</summary>
    private static double[] WithoutResidue(ReadOnlySpan<double> costs)
    {
        var (copy, hasOthers) = (costs.ToArray(), VectorKernels.MaxMagnitude(costs) > LargestResidue);
        for (var j = 0; hasOthers && j < copy.Length; j++)
            copy[j] = Math.Abs(copy[j]) > LargestResidue ? copy[j] : 0;
        return copy;
    }
}
