using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Boxstep;

/// <summary>
/// The inner loop of network pricing. A stretch of arcs is dealt into four lanes, and the arc of least slope is found
/// in each. A lane without a negative slope yields any arc of the stretch.
/// </summary>
/// <remarks>
/// A solve spends its time in this and a few other loops, and tiered compilation would run them unoptimised for most of
/// a process's first solve. So they are marked to be optimised at once.
/// </remarks>
internal readonly struct PricingKernel(int[] tails, int[] heads, sbyte[] directions)
{
    public const int Lanes = 4;

    /// <summary>
    /// The longest stretch. An arc's place in it rides in the last bits of its slope, so no branch is needed.
    /// </summary>
    public const int Chunk = 256;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Slope(int arc, double[] costs, double[] potentials) =>
        directions[arc] * (costs[arc] + (potentials[heads[arc]] - potentials[tails[arc]]));

    public void FindSteepest(int start, int count, double[] costs, double[] potentials, Span<int> steepest)
    {
        if (Avx2.IsSupported && count % Lanes == 0)
            FindWithVectors(start, count, costs, potentials, steepest);
        else if (Vector128.IsHardwareAccelerated && count % Lanes == 0)
            FindWithPairs(start, count, costs, potentials, steepest);
        else
            FindPlainly(start, count, costs, potentials, steepest);
    }

    internal void FindPlainly(int start, int count, double[] costs, double[] potentials, Span<int> steepest)
    {
        for (var lane = 0; lane < Lanes; lane++)
        {
            var least = 0L;
            for (var place = lane; place < count; place += Lanes)
            {
                var tagged = (BitConverter.DoubleToInt64Bits(Slope(start + place, costs, potentials)) & -Chunk) + place;
                if (BitConverter.Int64BitsToDouble(tagged) < BitConverter.Int64BitsToDouble(least))
                    least = tagged;
            }
            steepest[lane] = start + (int)(least & (Chunk - 1));
        }
    }

    /// <summary>For ARM, and for native code that may not count on AVX2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal unsafe void FindWithPairs(int start, int count, double[] costs, double[] potentials, Span<int> steepest)
    {
        var (low, high, places) = (Vector128<double>.Zero, Vector128<double>.Zero, Vector128.Create(0L, 1));
        fixed (int* tail = tails.AsSpan(start, count), head = heads.AsSpan(start, count))
        fixed (double* cost = costs.AsSpan(start, count), potential = potentials)
        fixed (sbyte* direction = directions.AsSpan(start, count))
        {
            // The two halves of the lanes take turns.
            for (nint i = 0; i < count; i += 2, places += Vector128.Create(2L))
            {
                var rise = Vector128.Create(potential[head[i]], potential[head[i + 1]])
                    - Vector128.Create(potential[tail[i]], potential[tail[i + 1]]);
                var signs = Vector128.Create(direction[i], (double)direction[i + 1]);
                var slopes = (Vector128.Load(cost + i) + rise) * signs;
                var tagged = ((slopes.AsInt64() & Vector128.Create(-(long)Chunk)) | places).AsDouble();
                (low, high) = (high, Vector128.ConditionalSelect(Vector128.LessThan(tagged, low), tagged, low));
            }
        }
        for (var lane = 0; lane < Lanes; lane++)
            steepest[lane] = start + (int)((lane < 2 ? low : high).AsInt64()[lane % 2] & (Chunk - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void FindWithVectors(int start, int count, double[] costs, double[] potentials, Span<int> steepest)
    {
        var (least, places) = (Vector256<double>.Zero, Vector256.Create(0L, 1, 2, 3));
        var (keep, step) = (Vector256.Create(-(long)Chunk), Vector256.Create((long)Lanes));
        fixed (int* tail = tails.AsSpan(start, count), head = heads.AsSpan(start, count))
        fixed (double* cost = costs.AsSpan(start, count), potential = potentials)
        fixed (sbyte* direction = directions.AsSpan(start, count))
        {
            for (nint i = 0; i < count; i += Lanes, places += step)
            {
                var reduced = Vector256.Load(cost + i) + (Gather(potential, head + i) - Gather(potential, tail + i));
                var slopes = reduced * Avx.ConvertToVector256Double(Sse41.ConvertToVector128Int32(direction + i));
                least = Avx.Min(((slopes.AsInt64() & keep) | places).AsDouble(), least);
            }
        }
        for (var lane = 0; lane < Lanes; lane++)
            steepest[lane] = start + (int)(least.AsInt64()[lane] & (Chunk - 1));
    }

    /// <summary>
    /// Four plain loads are no slower than the gather instruction, and on some processors far faster.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector256<double> Gather(double* values, int* nodes) =>
        Vector256.Create(values[nodes[0]], values[nodes[1]], values[nodes[2]], values[nodes[3]]);
}
