namespace Boxstep;

/// <summary>Random numbers that are the same in every run and on every runtime (Marsaglia, 2003).</summary>
internal sealed class Xorshift(int seed = 0)
{
    private ulong state = 0x9E3779B97F4A7C15 * (ulong)(2 * seed + 1);

    /// <summary>A number from 0 up to, but not including, 1.</summary>
    public double NextShare()
    {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        return (long)(state >> 11) / (double)(1L << 53);
    }

    public int Next(int count) => (int)(NextShare() * count);
}
