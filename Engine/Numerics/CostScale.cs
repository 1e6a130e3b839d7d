namespace Boxstep;

/// <summary>The size of a problem's ordinary costs, which neither penalties nor rounding residue can sway.</summary>
internal static class CostScale
{
    /// <summary>Costs count as at most so many powers of two from 1.</summary>
    private const int WidestExponent = 256;

    /// <summary>The power of two below the lower quartile of the costs that are not zero; 1 if all are.</summary>
    public static double Typical(ReadOnlySpan<double> costs)
    {
        Span<int> counts = stackalloc int[2 * WidestExponent + 1];
        var total = 0;
        foreach (var j in new NonzeroIndices(costs))
        {
            var exponent = (int)(BitConverter.DoubleToInt64Bits(Math.Abs(costs[j])) >> 52) - 1023;
            counts[Math.Clamp(exponent, -WidestExponent, WidestExponent) + WidestExponent]++;
            total++;
        }

        var bucket = 0;
        for (var below = counts[0]; total > 0 && below <= total / 4; below += counts[bucket])
            bucket++;
        return total == 0 ? 1 : Math.ScaleB(1, bucket - WidestExponent);
    }

    /// <summary>
    /// The size below which an objective counts as zero for a relative gap: 1, or less where the costs are small.
    /// </summary>
    public static double Unit(ReadOnlySpan<double> costs) => Math.Min(1, Typical(costs));
}
