using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>A sparse vector as a list of (index, value), with room reserved in advance.</summary>
internal sealed class PackedVector
{
    private int[] indices = [];
    private double[] values = [];

    public int Count { get; set; }

    /// <summary>The whole buffer, for a kernel that fills it and then sets <see cref="Count"/>.</summary>
    public int[] Indices => indices;

    /// <inheritdoc cref="Indices"/>
    public double[] Values => values;

    public SparseLine Line
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Unchecked.Slice(indices, 0, Count), Unchecked.Slice(values, 0, Count));
    }

    /// <summary>Makes room for so many entries, and some to spare for kernels that write before they decide.</summary>
    public void Reserve(int room)
    {
        Growth.Ensure(ref indices, room + Compression.Overrun);
        Growth.Ensure(ref values, room + Compression.Overrun);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int index, double value)
    {
        indices[Count] = index;
        values.At(Count++) = value;
    }
}
