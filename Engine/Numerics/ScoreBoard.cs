using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// Scores that are zero or more, of which few change between one search for the highest and the next. The highest of
/// each block of 64 is remembered, and only blocks that were written to are searched again. NaN beats any number.
/// </summary>
internal sealed class ScoreBoard
{
    private const double Stale = -1;

    private double[] scores = [];
    private double[] highest = [];
    private int blocks;

    public double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            scores[index] = Math.Abs(value);
            highest.At(index >> 6) = Stale;
        }
    }

    /// <summary>Starts again with so many scores of zero.</summary>
    public void Reset(int count)
    {
        blocks = (count + 63) >> 6;
        Growth.Ensure(ref scores, blocks << 6);
        Growth.Ensure(ref highest, blocks);
        scores.AsSpan(0, blocks << 6).Clear();
        highest.AsSpan(0, blocks).Clear();
    }

    /// <summary>Finds the first of the highest scores, unless all are zero.</summary>
    public bool TryFindHighest(out int index)
    {
        var tops = highest.AsSpan(0, blocks);
        for (var block = 0; block < tops.Length; block++)
        {
            if (tops[block] < 0)
                tops[block] = VectorKernels.MaxMagnitude(Block(block));
        }

        var top = VectorKernels.MaxMagnitude(tops);
        index = -1;
        if (top == 0)
            return false;
        var best = IndexOf(tops, top);
        index = (best << 6) + IndexOf(Block(best), top);
        return true;
    }

    /// <summary>Compares bits, because the search for an integer is vectorised and that for a double is not.</summary>
    private static int IndexOf(ReadOnlySpan<double> values, double value) =>
        MemoryMarshal.Cast<double, long>(values)
            .IndexOf(BitConverter.DoubleToInt64Bits(value));

    private Span<double> Block(int block) => Unchecked.Slice(scores, block << 6, 64);
}
