namespace Boxstep;

/// <summary>The size of a problem's ordinary costs, which neither penalties nor rounding residue can sway.</summary>
internal static class CostScale
{
    /// <summary>Costs count as at most so many powers of two from 1.</summary>
    private const int WidestExponent = 256;

    /// <summary>The place of 2⁻⁴⁷ = 7e-15. Beside any larger cost, smaller ones are residue.</summary>
    private const int Ordinary = WidestExponent - 47;

    /// <summary>About the lower quartile of the costs that are not zero; 1 if all are.</summary>
    public static double Typical(ReadOnlySpan<double> costs) => Quantile(0.25, costs, []);

    /// <summary>
    /// The size below which an objective counts as zero for a relative gap: 1, or less where some costs are small.
    /// </summary>
    /// <param name="costs">The costs.</param>
    /// <param name="units">What to divide each by, unless this is empty.</param>
    public static double Unit(ReadOnlySpan<double> costs, ReadOnlySpan<double> units = default) =>
        Math.Min(1, Quantile(0.05, costs, units));

    /// <summary>The quantile, rounded down to a power of two.</summary>
    private static double Quantile(double share, ReadOnlySpan<double> costs, ReadOnlySpan<double> units)
    {
        Span<int> counts = stackalloc int[2 * WidestExponent + 1];
        var total = 0;
        foreach (var j in new NonzeroIndices(costs))
        {
            var cost = Math.Abs(units.IsEmpty ? costs[j] : costs[j] / units[j]);
            var exponent = (int)(BitConverter.DoubleToInt64Bits(cost) >> 52) - 1023;
            counts[Math.Clamp(exponent, -WidestExponent, WidestExponent) + WidestExponent]++;
            total++;
        }

        var bucket = counts[Ordinary..].ContainsAnyExcept(0) ? Ordinary : 0;
        foreach (var count in counts[..bucket])
            total -= count;
        for (var below = counts[bucket]; total > 0 && below <= share * total; below += counts[bucket])
            bucket++;
        return total == 0 ? 1 : Math.ScaleB(1, bucket - WidestExponent);
    }
}
