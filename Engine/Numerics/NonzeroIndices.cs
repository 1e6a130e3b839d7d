using System.Numerics;
using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>Enumerates the places where a dense vector is not zero, testing 64 at a time.</summary>
internal ref struct NonzeroIndices(ReadOnlySpan<double> values)
{
    private readonly ReadOnlySpan<double> values = values;
    private int start = -64;
    private ulong bits;

    public readonly int Current => start + BitOperations.TrailingZeroCount(bits);

    public readonly NonzeroIndices GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        for (bits &= bits - 1; bits == 0;)
        {
            start += 64;
            if (start >= values.Length)
                return false;
            bits = VectorKernels.NonzeroMask(values.Slice(start, Math.Min(64, values.Length - start)));
        }

        return true;
    }
}
