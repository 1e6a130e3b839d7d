namespace Boxstep;

/// <summary>
/// The dense upper triangular R with RᵀR = UᵀU, for some vectors U that come and go. Each change costs the square of
/// their number (Gill, Golub, Murray and Saunders, 1974).
/// </summary>
internal sealed class GramFactor
{
    /// <summary>A coordinate stays if less than this share of some direction's square would be left.</summary>
    private const double LeastRemainder = 1e-7;

    private double[][] rows = [];
    private double[] scratch = [];

    public int Count { get; private set; }

    public void Clear() => Count = 0;

    /// <summary>Adds a vector.</summary>
    /// <param name="products">Its inner products with the others. They are overwritten.</param>
    /// <param name="square">That with itself.</param>
    /// <param name="ridge">What to add to that, so that even dependent vectors have a regular factor.</param>
    /// <returns>False if rounding errors have grown as large as the ridge, so that a new factor is due.</returns>
    public bool Append(Span<double> products, double square, double ridge)
    {
        Grow();
        SolveTransposed(products);
        for (var i = 0; i < Count; i++)
            rows[i][Count] = products[i];
        var rest = square - VectorKernels.LongDot(products[..Count], products);
        rows[Count][Count] = Math.Sqrt(Math.Max(rest, 0) + ridge);
        Count++;
        return rest > -ridge / 2;
    }

    public void Remove(int position)
    {
        Count--;
        for (var i = 0; i <= Count; i++)
        {
            var first = Math.Max(position, i - 1);
            rows[i].AsSpan(first + 1, Count - first).CopyTo(rows[i].AsSpan(first));
        }

        for (var i = position; i < Count; i++)
            Eliminate(rows[i].AsSpan(i, Count - i), rows[i + 1].AsSpan(i, Count - i));
    }

    /// <summary>Subtracts one vector from a later one.</summary>
    public void Subtract(int earlier, int later)
    {
        for (var i = 0; i <= earlier; i++)
            rows[i][later] -= rows[i][earlier];
    }

    /// <summary>Gives the vectors one more coordinate, with these entries. They are overwritten.</summary>
    public void AddCoordinate(Span<double> entries)
    {
        for (var i = 0; i < Count; i++)
        {
            if (entries[i] != 0)
                Eliminate(rows[i].AsSpan(i, Count - i), entries[i..Count]);
        }
    }

    /// <summary>Takes a coordinate out of the vectors. Its entries are overwritten.</summary>
    /// <returns>False if the vectors would nearly depend on each other; the factor is then as it was.</returns>
    public bool TryRemoveCoordinate(Span<double> entries)
    {
        SolveTransposed(entries);
        var remainder = 1 - VectorKernels.LongDot(entries[..Count], entries);
        if (!(remainder > LeastRemainder))
            return false;

        Array.Clear(scratch, 0, Count);
        var length = Math.Sqrt(remainder);
        for (var i = Count - 1; i >= 0; i--)
        {
            if (entries[i] == 0)
                continue;
            var next = Math.Sqrt(length * length + entries[i] * entries[i]);
            VectorKernels.Rotate(
                scratch.AsSpan(i, Count - i), rows[i].AsSpan(i, Count - i), length / next, entries[i] / next);
            length = next;
        }

        return true;
    }

    /// <summary>Solves RᵀR x = b in place.</summary>
    public void Solve(Span<double> vector)
    {
        SolveTransposed(vector);
        for (var i = Count - 1; i >= 0; i--)
        {
            var known = VectorKernels.LongDot(rows[i].AsSpan(i + 1, Count - i - 1), vector[(i + 1)..]);
            vector[i] = (vector[i] - known) / rows[i][i];
        }
    }

    private void SolveTransposed(Span<double> vector)
    {
        for (var i = 0; i < Count; i++)
        {
            if (vector[i] != 0 && (vector[i] /= rows[i][i]) is var x)
                VectorKernels.AddMultiple(vector[(i + 1)..], rows[i].AsSpan(i + 1, Count - i - 1), -x);
        }
    }

    /// <summary>Rotates two rows so that the second starts with zero.</summary>
    private static void Eliminate(Span<double> first, Span<double> second)
    {
        var length = Math.Sqrt(first[0] * first[0] + second[0] * second[0]);
        VectorKernels.Rotate(first, second, first[0] / length, second[0] / length);
    }

    private void Grow()
    {
        if (Count < rows.Length)
            return;
        Growth.Ensure(ref rows, Math.Max(16, Count + 1));
        scratch = new double[rows.Length];
        for (var i = 0; i < rows.Length; i++)
            Array.Resize(ref rows[i], rows.Length);
    }
}
