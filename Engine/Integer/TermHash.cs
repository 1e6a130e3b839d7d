namespace Boxstep;

/// <summary>Hashes one term of a sparse vector. The sum over its terms does not depend on their order.</summary>
internal static class TermHash
{
    /// <summary>The value counts with single precision, so that rounding errors seldom matter.</summary>
    public static long Of(int index, double value)
    {
        var bits = ((long)index << 32 | BitConverter.SingleToUInt32Bits((float)value)) * 0x2545F4914F6CDD1D;
        bits = (bits ^ bits >>> 29) * 0x5851F42D4C957F2D;
        return bits ^ bits >>> 32;
    }
}
