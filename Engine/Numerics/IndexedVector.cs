using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// A dense array together with the list of places where it is not zero, so that work on it is in proportion to its
/// nonzeros. Each index is listed at most once.
/// </summary>
internal sealed class IndexedVector
{
    /// <summary>Stands in for a sum that cancelled, since 0 means "not listed".</summary>
    private const double Canceled = 1e-100;

    private double[] values = [];
    private int[] indices = [];

    public int Count { get; private set; }

    /// <summary>The dense array. It may be longer than the dimension, and is zero there.</summary>
    public double[] Values => values;

    public ReadOnlySpan<int> Indices => indices.AsSpan(0, Count);

    public double this[int index] => values[index];

    public void EnsureDimension(int dimension)
    {
        Growth.Ensure(ref values, dimension);
        Growth.Ensure(ref indices, values.Length + 1);
    }

    public void Clear()
    {
        if (Count > values.Length / 4)
        {
            Array.Clear(values);
        }
        else
        {
            foreach (var i in Indices)
                values.At(i) = 0;
        }

        Count = 0;
    }

    /// <summary>Sets an element that is not yet listed to a value that is not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int index, double value)
    {
        values[index] = value;
        indices.At(Count++) = index;
    }

    /// <summary>The same if a condition holds, without a jump.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AppendIf(bool condition, int index, double value)
    {
        values[index] = Branchless.When(condition, value);
        indices.At(Count) = index;
        Count += Branchless.Count(condition);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double value)
    {
        var old = values[index];
        indices.At(Count) = index;
        Count += Branchless.Count(old == 0);
        var sum = old + value;
        values.At(index) = sum == 0 ? Canceled : sum;
    }

    public void Add(SparseLine line, double multiple)
    {
        foreach (var (index, value) in line)
            Add(index, multiple * value);
    }

    /// <summary>Becomes a packed vector whose indices are mapped and whose values are scaled, index by index.</summary>
    public void Assign(SparseLine source, int[] map, double[] scale)
    {
        Clear();
        var (dense, list) = (values, indices);
        for (var k = 0; k < source.Length; k++)
        {
            var from = source.Indices.At(k);
            dense.At(list.At(k) = map.At(from)) = source.Values.At(k) * scale.At(from);
        }

        Count = source.Length;
    }

    /// <summary>Becomes a packed vector whose indices are mapped.</summary>
    public void Assign(SparseLine source, int[] map)
    {
        Clear();
        var (dense, list) = (values, indices);
        for (var k = 0; k < source.Length; k++)
            dense.At(list.At(k) = map.At(source.Indices.At(k))) = source.Values.At(k);
        Count = source.Length;
    }

    /// <summary>The element, with 0 for a sum that cancelled.</summary>
    public double Exact(int index) => values[index] == Canceled ? 0 : values[index];

    public double SquaredNorm()
    {
        var sum = 0.0;
        foreach (var i in Indices)
            sum += values.At(i) * values.At(i);
        return sum;
    }
}
