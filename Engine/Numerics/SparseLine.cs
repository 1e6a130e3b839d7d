using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Boxstep;

/// <summary>
/// A view of a packed sparse vector, such as one row or column of a matrix. The kernels do not check its indices
/// against the dense vector.
/// </summary>
internal readonly ref struct SparseLine(ReadOnlySpan<int> indices, ReadOnlySpan<double> values)
{
    /// <summary>From this length, an unrolled loop saves more than its mispredicted exit costs.</summary>
    private const int LongLine = 16;

    public ReadOnlySpan<int> Indices { get; } = indices;

    public ReadOnlySpan<double> Values { get; } = values;

    public int Length => Indices.Length;

    /// <summary>The inner product with a dense vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(double[] dense)
    {
        // Two sums, so that each addition need not wait for the last.
        double even = 0, odd = 0;
        var k = 0;
        for (; k + 1 < Length; k += 2)
        {
            even += Values.At(k) * dense.At(Indices.At(k));
            odd += Values.At(k + 1) * dense.At(Indices.At(k + 1));
        }

        if (k < Length)
            even += Values.At(k) * dense.At(Indices.At(k));
        return even + odd;
    }

    /// <summary>The inner product, and the sum of its terms' magnitudes, which bounds its rounding error.</summary>
    public (double Sum, double Size) DotWithSize(double[] dense)
    {
        double sum = 0, size = 0;
        for (var k = 0; k < Length; k++)
        {
            var term = Values.At(k) * dense.At(Indices.At(k));
            (sum, size) = (sum + term, size + Math.Abs(term));
        }

        return (sum, size);
    }

    /// <summary>The inner products with two dense vectors, which are held as one vector of pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<double> Dot(Vector128<double>[] pairs)
    {
        Vector128<double> even = default, odd = default;
        var k = 0;
        for (; k + 1 < Length; k += 2)
        {
            even += pairs.At(Indices.At(k)) * Values.At(k);
            odd += pairs.At(Indices.At(k + 1)) * Values.At(k + 1);
        }

        if (k < Length)
            even += pairs.At(Indices.At(k)) * Values.At(k);
        return even + odd;
    }

    /// <summary>Adds a multiple of this vector to a dense one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(double[] dense, double multiple)
    {
        ref var index = ref MemoryMarshal.GetReference(Indices);
        ref var value = ref MemoryMarshal.GetReference(Values);
        ref var target = ref MemoryMarshal.GetArrayDataReference(dense);
        nuint k = 0, length = (uint)Length;
        if (length >= LongLine)
        {
            for (; k < length - 3; k += 4)
            {
                Unsafe.Add(ref target, (uint)Unsafe.Add(ref index, k)) += multiple * Unsafe.Add(ref value, k);
                Unsafe.Add(ref target, (uint)Unsafe.Add(ref index, k + 1)) += multiple * Unsafe.Add(ref value, k + 1);
                Unsafe.Add(ref target, (uint)Unsafe.Add(ref index, k + 2)) += multiple * Unsafe.Add(ref value, k + 2);
                Unsafe.Add(ref target, (uint)Unsafe.Add(ref index, k + 3)) += multiple * Unsafe.Add(ref value, k + 3);
            }
        }

        for (; k < length; k++)
            Unsafe.Add(ref target, (uint)Unsafe.Add(ref index, k)) += multiple * Unsafe.Add(ref value, k);
    }

    /// <summary>The same, and sets a bit for each place that it adds to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(double[] dense, double multiple, ulong[] marks)
    {
        ref var target = ref MemoryMarshal.GetArrayDataReference(dense);
        ref var bits = ref MemoryMarshal.GetArrayDataReference(marks);
        for (var k = 0; k < Length; k++)
        {
            nuint index = (uint)Indices.At(k);
            Unsafe.Add(ref target, index) += multiple * Values.At(k);
            Unsafe.Add(ref bits, index >> 6) |= 1UL << (int)index;
        }
    }

    public Enumerator GetEnumerator() => new(this);

    internal ref struct Enumerator(SparseLine line)
    {
        private readonly SparseLine line = line;
        private int k = -1;

        public readonly (int Index, double Value) Current
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => (line.Indices.At(k), line.Values.At(k));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext() => ++k < line.Length;
    }
}
