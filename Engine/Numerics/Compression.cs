using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Boxstep;

/// <summary>
/// Kernels that turn a dense vector or a bit set into a list. To avoid jumps they write ahead of what they keep, by up
/// to <see cref="Overrun"/> places.
/// </summary>
internal static class Compression
{
    public const int Overrun = 8;

    /// <summary>In a bit set of more words, empty ones are skipped by a vectorised search.</summary>
    public const int ManyWords = 256;

    /// <summary>For each byte, the numbers of its set bits, one a byte from the lowest.</summary>
    private static readonly ulong[] SetBits = [.. Enumerable.Range(0, 256).Select(NumbersOfSetBits)];

    /// <summary>
    /// For each mask of four doubles, the numbers of those that it keeps, and the numbers of their halves.
    /// </summary>
    private static readonly (Vector128<int> Lanes, Vector256<int> Halves)[] KeptLanes =
        [.. SetBits[..16].Select(bytes => (
        Vector128.Create([.. Enumerable.Range(0, 4).Select(k => (int)(bytes >> 8 * k & 3))]),
        Vector256.Create([.. Enumerable.Range(0, 8).Select(k => 2 * (int)(bytes >> 8 * (k / 2) & 3) + k % 2)])))];

    /// <summary>
    /// Lists the elements whose magnitude is above a threshold, and returns their number. NaN is dropped.
    /// </summary>
    public static int Pack(ReadOnlySpan<double> dense, double threshold, PackedVector target)
    {
        var (indices, values, i, count) = (target.Indices, target.Values, 0, 0);
        if (Vector512.IsHardwareAccelerated && Avx512F.IsSupported)
        {
            var (table, limit) = (SetBits, Vector512.Create(threshold));
            for (; i + 8 <= dense.Length; i += 8)
            {
                var block = Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(dense), (nuint)i);
                var mask = Vector512.GreaterThan(Vector512.Abs(block), limit).ExtractMostSignificantBits();
                var lanes = Avx2.ConvertToVector256Int32(Vector128.CreateScalarUnsafe(table.At((int)mask)).AsByte());
                (lanes + Vector256.Create(i)).StoreUnsafe(ref indices.At(count));
                Avx512F.PermuteVar8x64(block, Avx512F.ConvertToVector512Int64(lanes)).StoreUnsafe(ref values.At(count));
                count += BitOperations.PopCount(mask);
            }
        }
        else if (Avx2.IsSupported)
        {
            var (table, limit) = (KeptLanes, Vector256.Create(threshold));
            for (; i + 4 <= dense.Length; i += 4)
            {
                var block = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(dense), (nuint)i);
                var mask = Vector256.GreaterThan(Vector256.Abs(block), limit).ExtractMostSignificantBits();
                var (lanes, halves) = table.At((int)mask);
                (lanes + Vector128.Create(i)).StoreUnsafe(ref indices.At(count));
                Avx2.PermuteVar8x32(block.AsInt32(), halves).AsDouble().StoreUnsafe(ref values.At(count));
                count += BitOperations.PopCount(mask);
            }
        }

        for (; i < dense.Length; i++)
        {
            indices.At(count) = i;
            values.At(count) = dense[i];
            count += Branchless.Count(Math.Abs(dense[i]) > threshold);
        }

        return count;
    }

    /// <summary>Lists the numbers of the set bits in order, and returns how many there are.</summary>
    public static int ListBits(ReadOnlySpan<ulong> words, int[] indices)
    {
        var count = 0;
        for (var word = 0; word < words.Length; word++)
        {
            if (words[word] == 0 && words.Length <= ManyWords)
                continue;
            if (words[word] == 0 && (word = NextNonzero(words, word)) < 0)
                break;
            var bits = words[word];
            ref var next = ref indices.At(count);
            count += BitOperations.PopCount(bits);
            do
            {
                next = TakeLowest(ref bits, word);
                Unsafe.Add(ref next, 1) = TakeLowest(ref bits, word);
                Unsafe.Add(ref next, 2) = TakeLowest(ref bits, word);
                Unsafe.Add(ref next, 3) = TakeLowest(ref bits, word);
                next = ref Unsafe.Add(ref next, 4);
            }
            while (bits != 0);
        }

        return count;
    }

    /// <summary>The first word from a start that is not zero; −1 if there is none.</summary>
    public static int NextNonzero(ReadOnlySpan<ulong> words, int start) =>
        words[start..].IndexOfAnyExcept(0UL) is >= 0 and var offset ? start + offset : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeLowest(ref ulong bits, int word)
    {
        var index = (word << 6) + BitOperations.TrailingZeroCount(bits);
        bits &= bits - 1;
        return index;
    }

    private static ulong NumbersOfSetBits(int mask) => Enumerable.Range(0, 8).Reverse()
        .Where(bit => (mask >> bit & 1) != 0)
        .Aggregate(0UL, (numbers, bit) => numbers << 8 | (uint)bit);
}
