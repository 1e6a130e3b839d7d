using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>A sparse matrix that never changes, with its columns laid end to end.</summary>
/// <param name="starts">Where each column begins, and then where the last one ends.</param>
/// <param name="rows">The row of each entry.</param>
/// <param name="values">The value of each entry.</param>
internal readonly struct PackedColumns(int[] starts, int[] rows, double[] values)
{
    public int Count => starts.Length - 1;

    public Span<int> Rows => rows;

    public SparseLine this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var (start, length) = (starts[column], starts[column + 1] - starts[column]);
            return new SparseLine(Unchecked.Slice(rows, start, length), Unchecked.Slice(values, start, length));
        }
    }
}
