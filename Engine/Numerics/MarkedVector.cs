using System.Numerics;
using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// A dense work array with one bit for each place that may be nonzero. The bits give the nonzeros in order of index at
/// a sixty-fourth of the cost of a scan, which is all that a sparse triangular solve needs: there is no symbolic
/// depth-first search, as in Gilbert and Peierls (1988).
/// </summary>
/// <remarks>
/// Nor is there a guess at how dense a result will be. Once keeping the marks has cost as much as a scan would, they
/// are given up until the vector is next emptied.
/// </remarks>
internal sealed class MarkedVector
{
    /// <summary>Smaller magnitudes are taken for rounding error and dropped.</summary>
    public const double Negligible = 1e-14;

    /// <summary>The entries that may be marked, for each word of marks, before a scan is cheaper.</summary>
    private const int MarksPerWord = 12;

    private double[] values = [];
    private ulong[] marks = [];
    private int words;
    private int budget;

    /// <summary>The dense array. Only zeros may be written to it directly.</summary>
    public double[] Values => values;

    /// <summary>Whether the vector is still sparse.</summary>
    public bool HasMarks => budget > 0;

    /// <summary>Sets the dimension. The vector must be zero.</summary>
    public void Resize(int dimension)
    {
        words = (dimension + 63) >> 6;
        budget = MarksPerWord * words;
        Growth.Ensure(ref marks, words);
        Growth.Ensure(ref values, words << 6);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int index, double value)
    {
        values[index] = value;
        marks.At(index >> 6) |= (ulong)Branchless.Count(value != 0) << index;
    }

    /// <summary>Says that at least so many elements are about to be nonzero.</summary>
    public void Expect(int count) => budget -= count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(SparseLine line, double multiple)
    {
        if (line.Length < budget)
        {
            budget -= line.Length;
            line.AddTo(values, multiple, marks);
        }
        else
        {
            budget = 0;
            line.AddTo(values, multiple);
        }
    }

    /// <summary>Solves in place with a unit triangle in which line k holds indices above k.</summary>
    public void SolveAscending(UnitTriangle triangle)
    {
        var occupied = triangle.Occupied;
        for (var word = 0; word < words; word++)
        {
            if (IsLongGap(word) && (word = Compression.NextNonzero(marks.AsSpan(0, words), word)) < 0)
                return;
            var ahead = occupied.At(word);
            while (HasMarks && (marks.At(word) & ahead) is var bits and not 0)
            {
                var bit = BitOperations.TrailingZeroCount(bits);
                ahead &= ~1UL << bit;
                Eliminate(triangle.Lines, (word << 6) + bit);
            }

            if (!HasMarks && ahead != 0)
                ScanUp(triangle.Lines, word << 6, ahead);
        }
    }

    /// <summary>Solves in place with a unit triangle in which line k holds indices below k.</summary>
    public void SolveDescending(UnitTriangle triangle)
    {
        var occupied = triangle.Occupied;
        for (var word = words - 1; word >= 0; word--)
        {
            if (IsLongGap(word) && (word = marks.AsSpan(0, word).LastIndexOfAnyExcept(0UL)) < 0)
                return;
            var ahead = occupied.At(word);
            while (HasMarks && (marks.At(word) & ahead) is var bits and not 0)
            {
                var bit = BitOperations.Log2(bits);
                ahead &= (1UL << bit) - 1;
                Eliminate(triangle.Lines, (word << 6) + bit);
            }

            if (!HasMarks && ahead != 0)
                ScanDown(triangle.Lines, word << 6, ahead);
        }
    }

    /// <summary>Lists the nonzeros in order of index.</summary>
    public void CopyTo(PackedVector target) => target.Count = HasMarks
        ? PackMarked(target)
        : Compression.Pack(values.AsSpan(0, words << 6), Negligible, target);

    /// <summary>Lists the nonzeros in order of index, and leaves this vector zero.</summary>
    public void MoveTo(PackedVector target)
    {
        if (HasMarks)
        {
            var marked = ListMarked(target.Indices);
            var (dense, indices, packed, count) = (values, target.Indices, target.Values, 0);
            foreach (var index in marked)
            {
                count += Keep(index, dense.At(index), ref indices.At(count), ref packed.At(count));
                dense.At(index) = 0;
            }

            target.Count = count;
            ClearMarks();
        }
        else
        {
            CopyTo(target);
            Clear();
        }
    }

    public void Clear()
    {
        values.AsSpan(0, words << 6).Clear();
        ClearMarks();
    }

    /// <summary>Writes an entry, and returns 1 if it is to stay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Keep(int index, double value, ref int toIndex, ref double toValue)
    {
        toIndex = index;
        toValue = value;
        return Branchless.Count(Math.Abs(value) > Negligible);
    }

    /// <summary>
    /// Whether a word has no marks, in a vector so long that a vectorised search for the next one pays.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsLongGap(int word) => words > Compression.ManyWords && HasMarks && marks.At(word) == 0;

    private void ClearMarks()
    {
        marks.AsSpan(0, words).Clear();
        budget = MarksPerWord * words;
    }

    private int PackMarked(PackedVector target)
    {
        var marked = ListMarked(target.Indices);
        var (dense, indices, packed, count) = (values, target.Indices, target.Values, 0);
        foreach (var index in marked)
            count += Keep(index, dense.At(index), ref indices.At(count), ref packed.At(count));
        return count;
    }

    private Span<int> ListMarked(int[] indices) =>
        indices.AsSpan(0, Compression.ListBits(marks.AsSpan(0, words), indices));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Eliminate(SparseLines lines, int k)
    {
        var value = values.At(k);
        if (Math.Abs(value) <= Negligible)
            return;
        var line = lines[k];
        line.AddTo(values, -value, marks);
        budget -= line.Length;
    }

    private void ScanUp(SparseLines lines, int first, ulong bits)
    {
        for (var dense = values; bits != 0; bits &= bits - 1)
        {
            var k = first + BitOperations.TrailingZeroCount(bits);
            if (Math.Abs(dense.At(k)) > Negligible)
                lines[k].AddTo(dense, -dense.At(k));
        }
    }

    private void ScanDown(SparseLines lines, int first, ulong bits)
    {
        for (var dense = values; bits != 0;)
        {
            var bit = BitOperations.Log2(bits);
            bits ^= 1UL << bit;
            if (Math.Abs(dense.At(first + bit)) > Negligible)
                lines[first + bit].AddTo(dense, -dense.At(first + bit));
        }
    }
}
