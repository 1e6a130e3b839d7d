using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Boxstep;

/// <summary>
/// The dense loops. Each takes 512 bits at a time where the hardware can, then the portable vector width, then single
/// numbers, so a length that is no multiple of eight runs every path. Results do not depend on the width.
/// </summary>
internal static class VectorKernels
{
    /// <summary>target += multiple × source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(Span<double> target, ReadOnlySpan<double> source, double multiple)
    {
        ref var to = ref MemoryMarshal.GetReference(target[..source.Length]);
        ref var from = ref MemoryMarshal.GetReference(source);
        nuint i = 0, length = (nuint)source.Length;
        if (Vector512.IsHardwareAccelerated)
        {
            for (; i + 8 <= length; i += 8)
                (Vector512.LoadUnsafe(ref to, i) + Vector512.LoadUnsafe(ref from, i) * multiple).StoreUnsafe(ref to, i);
        }

        for (; i + Width <= length; i += Width)
            (Vector.LoadUnsafe(ref to, i) + Vector.LoadUnsafe(ref from, i) * multiple).StoreUnsafe(ref to, i);
        for (; i < length; i++)
            Unsafe.Add(ref to, i) += Unsafe.Add(ref from, i) * multiple;
    }

    /// <summary>The inner product over the first span's length, summed in the same order on all hardware.</summary>
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref var a = ref MemoryMarshal.GetReference(left);
        ref var b = ref MemoryMarshal.GetReference(right[..left.Length]);
        nuint i = 0, length = (nuint)left.Length;
        Vector128<double> low = default, high = default;
        for (; i + 4 <= length; i += 4)
        {
            low += Vector128.LoadUnsafe(ref a, i) * Vector128.LoadUnsafe(ref b, i);
            high += Vector128.LoadUnsafe(ref a, i + 2) * Vector128.LoadUnsafe(ref b, i + 2);
        }

        var sum = Vector128.Sum(low + high);
        for (; i < length; i++)
            sum += Unsafe.Add(ref a, i) * Unsafe.Add(ref b, i);
        return sum;
    }

    /// <summary>The same in sixteen partial sums, which is quicker from some dozens of elements on.</summary>
    public static double LongDot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref var a = ref MemoryMarshal.GetReference(left);
        ref var b = ref MemoryMarshal.GetReference(right[..left.Length]);
        nuint i = 0, length = (nuint)left.Length;
        Vector256<double> first = default, second = default, third = default, fourth = default;
        for (; i + 16 <= length; i += 16)
        {
            first += Vector256.LoadUnsafe(ref a, i) * Vector256.LoadUnsafe(ref b, i);
            second += Vector256.LoadUnsafe(ref a, i + 4) * Vector256.LoadUnsafe(ref b, i + 4);
            third += Vector256.LoadUnsafe(ref a, i + 8) * Vector256.LoadUnsafe(ref b, i + 8);
            fourth += Vector256.LoadUnsafe(ref a, i + 12) * Vector256.LoadUnsafe(ref b, i + 12);
        }

        for (; i + 4 <= length; i += 4)
            first += Vector256.LoadUnsafe(ref a, i) * Vector256.LoadUnsafe(ref b, i);
        var all = first + second + (third + fourth);
        var sum = Vector128.Sum(all.GetLower() + all.GetUpper());
        for (; i < length; i++)
            sum += Unsafe.Add(ref a, i) * Unsafe.Add(ref b, i);
        return sum;
    }

    /// <summary>A plane rotation: (first, second) = (cos × first + sin × second, cos × second − sin × first).</summary>
    public static void Rotate(Span<double> first, Span<double> second, double cos, double sin)
    {
        ref var a = ref MemoryMarshal.GetReference(first);
        ref var b = ref MemoryMarshal.GetReference(second[..first.Length]);
        nuint i = 0, length = (nuint)first.Length;
        for (; i + Width <= length; i += Width)
        {
            var (x, y) = (Vector.LoadUnsafe(ref a, i), Vector.LoadUnsafe(ref b, i));
            (x * cos + y * sin).StoreUnsafe(ref a, i);
            (y * cos - x * sin).StoreUnsafe(ref b, i);
        }

        for (; i < length; i++)
        {
            var (x, y) = (Unsafe.Add(ref a, i), Unsafe.Add(ref b, i));
            (Unsafe.Add(ref a, i), Unsafe.Add(ref b, i)) = (x * cos + y * sin, y * cos - x * sin);
        }
    }

    /// <summary>The largest absolute value: 0 for no numbers, and NaN if any is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MaxMagnitude(ReadOnlySpan<double> values)
    {
        // Without their signs, doubles are ordered as their bits are.
        ref var bits = ref Unsafe.As<double, long>(ref MemoryMarshal.GetReference(values));
        nuint i = 0, length = (nuint)values.Length;
        long largest = 0;
        if (Vector512.IsHardwareAccelerated && length >= 8)
        {
            var wide = Vector512<long>.Zero;
            for (; i + 8 <= length; i += 8)
                wide = Vector512.Max(wide, Vector512.LoadUnsafe(ref bits, i) & Vector512.Create(long.MaxValue));
            var half = Vector256.Max(wide.GetLower(), wide.GetUpper());
            var quarter = Vector128.Max(half.GetLower(), half.GetUpper());
            largest = Vector128.Max(quarter, Vector128.Shuffle(quarter, Vector128.Create(1, 0))).ToScalar();
        }

        if (i + Width <= length)
        {
            var lanes = Vector<long>.Zero;
            for (; i + Width <= length; i += Width)
                lanes = Vector.Max(lanes, Vector.LoadUnsafe(ref bits, i) & new Vector<long>(long.MaxValue));
            for (var lane = 0; lane < Vector<long>.Count; lane++)
                largest = Math.Max(largest, lanes[lane]);
        }

        for (; i < length; i++)
            largest = Math.Max(largest, Unsafe.Add(ref bits, i) & long.MaxValue);
        return BitConverter.Int64BitsToDouble(largest);
    }

    /// <summary>For up to 64 numbers, a bit for each that is not zero. NaN is not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong NonzeroMask(ReadOnlySpan<double> values)
    {
        ref var first = ref MemoryMarshal.GetReference(values);
        var (i, mask) = (0, 0UL);
        if (Vector512.IsHardwareAccelerated)
        {
            for (; i + 8 <= values.Length; i += 8)
            {
                var zeros = Vector512.Equals(Vector512.LoadUnsafe(ref first, (nuint)i), Vector512<double>.Zero);
                mask |= (zeros.ExtractMostSignificantBits() ^ 0xFF) << i;
            }
        }

        if (Vector256.IsHardwareAccelerated)
        {
            for (; i + 4 <= values.Length; i += 4)
            {
                var zeros = Vector256.Equals(Vector256.LoadUnsafe(ref first, (nuint)i), Vector256<double>.Zero);
                mask |= (ulong)(zeros.ExtractMostSignificantBits() ^ 0xF) << i;
            }
        }

        for (; i < values.Length; i++)
            mask |= (ulong)Branchless.Count(values[i] != 0) << i;
        return mask;
    }

    /// <summary>For up to 64 numbers, a bit for each whose multiple is above a threshold. NaN is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong MaskAbove(ReadOnlySpan<double> values, double multiple, double threshold)
    {
        ref var first = ref MemoryMarshal.GetReference(values);
        var (i, mask) = (0, 0UL);
        for (; Vector512.IsHardwareAccelerated && i + 8 <= values.Length; i += 8)
        {
            var products = Vector512.LoadUnsafe(ref first, (nuint)i) * multiple;
            mask |= Vector512.GreaterThan(products, Vector512.Create(threshold)).ExtractMostSignificantBits() << i;
        }

        for (; Vector128.IsHardwareAccelerated && i + 2 <= values.Length; i += 2)
        {
            var products = Vector128.LoadUnsafe(ref first, (nuint)i) * multiple;
            var above = Vector128.GreaterThan(products, Vector128.Create(threshold));
            mask |= (ulong)above.ExtractMostSignificantBits() << i;
        }

        for (; i < values.Length; i++)
            mask |= (ulong)Branchless.Count(values[i] * multiple > threshold) << i;
        return mask;
    }

    /// <summary>
    /// For up to 64 fractions n / (sign × d), a bit for each that is at most a limit: in one mask if its denominator is
    /// above a threshold, and in the other if it is as far below zero. The length must be even.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (ulong Positive, ulong Negative) RatioMasks(
        ReadOnlySpan<double> numerators, ReadOnlySpan<double> denominators, double sign, double threshold, double limit)
    {
        ref var n = ref MemoryMarshal.GetReference(numerators[..denominators.Length]);
        ref var d = ref MemoryMarshal.GetReference(denominators);
        var (i, positive, negative) = (0, 0UL, 0UL);
        for (; Vector512.IsHardwareAccelerated && i + 8 <= denominators.Length; i += 8)
        {
            var (top, bottom) = (Vector512.LoadUnsafe(ref n, (nuint)i), Vector512.LoadUnsafe(ref d, (nuint)i) * sign);
            var above = Vector512.GreaterThan(bottom, Vector512.Create(threshold))
                & Vector512.LessThanOrEqual(top, bottom * limit);
            var below = Vector512.LessThan(bottom, Vector512.Create(-threshold))
                & Vector512.GreaterThanOrEqual(top, bottom * limit);
            positive |= above.ExtractMostSignificantBits() << i;
            negative |= below.ExtractMostSignificantBits() << i;
        }

        for (; i + 2 <= denominators.Length; i += 2)
        {
            var (top, bottom) = (Vector128.LoadUnsafe(ref n, (nuint)i), Vector128.LoadUnsafe(ref d, (nuint)i) * sign);
            var above = Vector128.GreaterThan(bottom, Vector128.Create(threshold))
                & Vector128.LessThanOrEqual(top, bottom * limit);
            var below = Vector128.LessThan(bottom, Vector128.Create(-threshold))
                & Vector128.GreaterThanOrEqual(top, bottom * limit);
            positive |= (ulong)above.ExtractMostSignificantBits() << i;
            negative |= (ulong)below.ExtractMostSignificantBits() << i;
        }

        return (positive, negative);
    }

    /// <summary>For up to 64 bytes, a bit for each that has a flag set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong FlagMask(ReadOnlySpan<byte> values, byte flag)
    {
        var (i, mask, flags) = (0, 0UL, Vector128.Create(flag));
        for (; Vector128.IsHardwareAccelerated && i + 16 <= values.Length; i += 16)
        {
            var flagged = Vector128.Equals(Vector128.Create(values[i..]) & flags, flags);
            mask |= (ulong)flagged.ExtractMostSignificantBits() << i;
        }

        for (; i < values.Length; i++)
            mask |= (ulong)Branchless.Count((values[i] & flag) == flag) << i;
        return mask;
    }

    private static nuint Width => (nuint)Vector<double>.Count;
}
