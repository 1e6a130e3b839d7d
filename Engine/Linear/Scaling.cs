namespace Boxstep;

/// <summary>
/// Powers of two for the rows and columns that bring a matrix's entries near 1: three passes that centre the
/// logarithms in each line (after Curtis and Reid, 1972), and then one that makes each column's largest entry 1.
/// </summary>
internal static class Scaling
{
    private const int LargestExponent = 40;

    /// <summary>A matrix whose entries are all within this factor of 1 is left as it is.</summary>
    private const double NearOne = 5;

    /// <summary>An entry this small beside its line's largest is likely rounding error, and has no say.</summary>
    private const double NoiseShare = 1e-11;

    /// <summary>Finds the factors by which to multiply each row and each column.</summary>
    public static void Compute(
        SparseMatrix matrix, Span<double> rowFactors, Span<double> columnFactors, DeadlineWatch watch)
    {
        rowFactors.Fill(1);
        columnFactors.Fill(1);
        if (IsWellScaled(matrix, watch))
            return;
        for (var row = 0; row < matrix.RowCount; row++)
            rowFactors[row] = Centre(watch.Visit(matrix.Row(row)), columnFactors);
        for (var column = 0; column < matrix.ColumnCount; column++)
            columnFactors[column] = Centre(watch.Visit(matrix.Column(column)), rowFactors);
        for (var row = 0; row < matrix.RowCount; row++)
            rowFactors[row] = NearestPowerOfTwo(Centre(watch.Visit(matrix.Row(row)), columnFactors));
        for (var column = 0; column < matrix.ColumnCount; column++)
            columnFactors[column] = Equilibrate(watch.Visit(matrix.Column(column)), rowFactors);
    }

    /// <summary>The factor that brings a line's largest entry near 1, given the factors across it.</summary>
    public static double Equilibrate(SparseLine line, ReadOnlySpan<double> across)
    {
        double largest = 0, unscaled = 0;
        foreach (var (index, value) in line)
        {
            largest = Branchless.Max(largest, Math.Abs(value) * across[index]);
            unscaled = Branchless.Max(unscaled, Math.Abs(value));
        }

        var isResidue = Branchless.Max(largest, unscaled) < Residue.SmallestLine;
        return isResidue || largest == 0 ? 1 : NearestPowerOfTwo(1 / largest);
    }

    /// <summary>The inverse of the geometric mean. A double's bits are a fair, and fast, logarithm of it.</summary>
    private static double Centre(SparseLine line, ReadOnlySpan<double> across)
    {
        long sum = 0, count = 0;
        var largest = VectorKernels.MaxMagnitude(line.Values);
        var noise = largest < Residue.SmallestLine ? Residue.SmallestLine : NoiseShare * largest;
        foreach (var (index, value) in line)
        {
            if (Math.Abs(value) < noise)
                continue;
            sum += BitConverter.DoubleToInt64Bits(Math.Abs(value) * across.At(index)) >> 32;
            count++;
        }

        return count == 0 ? 1 : Math.Clamp(1 / BitConverter.Int64BitsToDouble(sum / count << 32), 1e-100, 1e100);
    }

    private static bool IsWellScaled(SparseMatrix matrix, DeadlineWatch watch)
    {
        for (var row = 0; row < matrix.RowCount; row++)
        {
            foreach (var value in watch.Visit(matrix.Row(row)).Values)
            {
                if (Math.Abs(value) is < 1 / NearOne or > NearOne)
                    return false;
            }
        }

        return true;
    }

    private static double NearestPowerOfTwo(double value)
    {
        var exponent = (BitConverter.DoubleToInt64Bits(value * Math.Sqrt(2)) >> 52) - 1023;
        return BitConverter.Int64BitsToDouble(Math.Clamp(exponent, -LargestExponent, LargestExponent) + 1023 << 52);
    }
}
