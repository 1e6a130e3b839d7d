namespace Boxstep;

/// <summary>A running sum of supplies, which knows when large ones that have gone may have left errors in it.</summary>
internal struct SupplyTotal
{
    /// <summary>The sum has some thirty digits, of which it can spare this share.</summary>
    private const double LeastShareOfPeak = 1e-6;

    private CompensatedSum sum;
    private double volume;
    private double peakVolume;

    public readonly double Value => sum.Value;

    public readonly bool IsWorn => volume < LeastShareOfPeak * peakVolume;

    public void Replace(double old, double supply)
    {
        sum.Add(-old);
        sum.Add(supply);
        volume += Math.Abs(supply) - Math.Abs(old);
        peakVolume = Math.Max(peakVolume, volume);
    }
}
