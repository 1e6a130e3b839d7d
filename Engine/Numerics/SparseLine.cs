using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Boxstep;

/// <summary>
/// A view of a packed sparse vector, such as one row or column of a matrix. The kernels do not check its indices
/// against the dense vector.
/// </summary>
internal readonly ref struct SparseLine(ReadOnlySpan<int> indices, ReadOnlySpan<double> values)
{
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
        for (var k = 0; k < Length; k++)
            dense.At(Indices.At(k)) += multiple * Values.At(k);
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
