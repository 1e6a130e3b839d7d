using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// The entries off the diagonal of a triangular matrix whose diagonal is 1, by row or by column, with a bit for each
/// line that a solve has to visit.
/// </summary>
internal sealed class UnitTriangle
{
    private ulong[] occupied = [];

    public SparseLines Lines { get; } = new();

    public ulong[] Occupied => occupied;

    /// <summary>Becomes the identity, with room for a line k of lengths[k] entries and the slack.</summary>
    public void Reset(int dimension, ReadOnlySpan<int> lengths, int entryCount, int slack)
    {
        Growth.Ensure(ref occupied, (dimension + 63) >> 6);
        Array.Clear(occupied);
        Lines.Reset(dimension, entryCount + slack * lengths.Length);
        if (entryCount == 0 && slack == 0)
            return;
        Lines.LayOut(lengths, slack);
        for (var start = 0; start < lengths.Length; start += 64)
        {
            var bits = 0UL;
            for (var k = Math.Min(start + 64, lengths.Length) - 1; k >= start; k--)
                bits = 2 * bits + (uint)Branchless.Count(lengths.At(k) != 0);
            occupied[start >> 6] = bits;
        }
    }

    public void CopyFrom(UnitTriangle source)
    {
        Array.Clear(occupied);
        Growth.Copy(source.occupied.AsSpan(0, (source.Lines.LineCount + 63) >> 6), ref occupied);
        Lines.CopyFrom(source.Lines);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int line, int index, double value)
    {
        Lines.Append(line, index, value);
        occupied.At(line >> 6) |= 1UL << line;
    }

    /// <summary>Empties a line, here and in the copy that is held the other way.</summary>
    public void Clear(int line, UnitTriangle transpose)
    {
        foreach (var index in Lines.Indices(line))
            transpose.Lines.RemoveAt(index, transpose.Lines.Indices(index).IndexOf(line));
        Lines.Clear(line);
        occupied[line >> 6] &= ~(1UL << line);
    }
}
