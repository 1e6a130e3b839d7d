using System.Numerics;
using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// A dense work array with one bit for each place that may be nonzero. The bits give the nonzeros in order of index at
/// a sixty-fourth of the cost of a scan, which is all that a sparse triangular solve needs: there is no symbolic
/// depth-first search, as in Gilbert and Peierls (1988), and no guess at how dense the result will be.
/// </summary>
internal sealed class MarkedVector
{
    /// <summary>Smaller magnitudes are taken for rounding error and dropped.</summary>
    public const double Negligible = 1e-14;

    private double[] values = [];
    private ulong[] marks = [];
    private int words;

    public double[] Values => values;

    /// <summary>Sets the dimension. The vector must be zero.</summary>
    public void Resize(int dimension)
    {
        words = (dimension + 63) >> 6;
        Growth.Ensure(ref marks, words);
        Growth.Ensure(ref values, words << 6);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int index, double value)
    {
        values[index] = value;
        marks.At(index >> 6) |= (ulong)Branchless.Count(value != 0) << index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(SparseLine line, double multiple)
    {
        var (dense, bits) = (values, marks);
        for (var k = 0; k < line.Length; k++)
        {
            var index = line.Indices.At(k);
            dense.At(index) += multiple * line.Values.At(k);
            bits.At(index >> 6) |= 1UL << index;
        }
    }

    /// <summary>Finds the marks afresh, after <see cref="Values"/> was written directly.</summary>
    public void Remark()
    {
        for (var word = 0; word < words; word++)
            marks[word] = VectorKernels.NonzeroMask(Unchecked.Slice(values, word << 6, 64));
    }

    /// <summary>Solves in place with a unit triangle in which line k holds indices above k.</summary>
    public void SolveAscending(UnitTriangle triangle)
    {
        var budget = MarkingBudget;
        var occupied = triangle.Occupied;
        for (var word = 0; word < words; word++)
        {
            for (var ahead = occupied.At(word); (marks.At(word) & ahead) is var bits and not 0;)
            {
                var bit = BitOperations.TrailingZeroCount(bits);
                ahead &= ~1UL << bit;
                budget -= Eliminate(triangle, (word << 6) + bit);
                if (budget < 0)
                {
                    FinishAscending(triangle, word, ahead);
                    return;
                }
            }
        }
    }

    /// <summary>Solves in place with a unit triangle in which line k holds indices below k.</summary>
    public void SolveDescending(UnitTriangle triangle)
    {
        var budget = MarkingBudget;
        var occupied = triangle.Occupied;
        for (var word = words - 1; word >= 0; word--)
        {
            for (var ahead = occupied.At(word); (marks.At(word) & ahead) is var bits and not 0;)
            {
                var bit = BitOperations.Log2(bits);
                ahead &= (1UL << bit) - 1;
                budget -= Eliminate(triangle, (word << 6) + bit);
                if (budget < 0)
                {
                    FinishDescending(triangle, word, ahead);
                    return;
                }
            }
        }
    }

    /// <summary>Lists the nonzeros in order of index.</summary>
    public void CopyTo(PackedVector target)
    {
        var (dense, indices, packed, count) = (values, target.Indices, target.Values, 0);
        for (var word = 0; word < words; word++)
        {
            for (var bits = marks.At(word); bits != 0; bits &= bits - 1)
            {
                var index = (word << 6) + BitOperations.TrailingZeroCount(bits);
                var value = dense.At(index);
                indices.At(count) = index;
                packed.At(count) = value;
                count += Branchless.Count(Math.Abs(value) > Negligible);
            }
        }

        target.Count = count;
    }

    /// <summary>Lists the nonzeros in order of index, and leaves this vector zero.</summary>
    public void MoveTo(PackedVector target)
    {
        var (dense, indices, packed, count) = (values, target.Indices, target.Values, 0);
        for (var word = 0; word < words; word++)
        {
            for (var bits = marks.At(word); bits != 0; bits &= bits - 1)
            {
                var index = (word << 6) + BitOperations.TrailingZeroCount(bits);
                var value = dense.At(index);
                dense.At(index) = 0;
                indices.At(count) = index;
                packed.At(count) = value;
                count += Branchless.Count(Math.Abs(value) > Negligible);
            }

            marks.At(word) = 0;
        }

        target.Count = count;
    }

    /// <summary>Once a solve has done this much work, finding the marks afresh is cheaper than keeping them.</summary>
    private int MarkingBudget => words << 5;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Eliminate(UnitTriangle triangle, int k)
    {
        var value = values.At(k);
        if (Math.Abs(value) <= Negligible)
            return 0;
        var line = triangle.Lines[k];
        Add(line, -value);
        return line.Length;
    }

    private void FinishAscending(UnitTriangle triangle, int word, ulong ahead)
    {
        var (dense, lines) = (values, triangle.Lines);
        while (true)
        {
            for (; ahead != 0; ahead &= ahead - 1)
            {
                var k = (word << 6) + BitOperations.TrailingZeroCount(ahead);
                if (Math.Abs(dense.At(k)) > Negligible)
                    lines[k].AddTo(dense, -dense.At(k));
            }

            if (++word == words)
                break;
            ahead = triangle.Occupied.At(word);
        }

        Remark();
    }

    private void FinishDescending(UnitTriangle triangle, int word, ulong ahead)
    {
        var (dense, lines) = (values, triangle.Lines);
        while (true)
        {
            while (ahead != 0)
            {
                var bit = BitOperations.Log2(ahead);
                ahead ^= 1UL << bit;
                var k = (word << 6) + bit;
                if (Math.Abs(dense.At(k)) > Negligible)
                    lines[k].AddTo(dense, -dense.At(k));
            }

            if (--word < 0)
                break;
            ahead = triangle.Occupied.At(word);
        }

        Remark();
    }
}
