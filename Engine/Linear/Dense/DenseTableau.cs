using System.Numerics;
using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// Tucker's condensed tableau T of a basis, with x_B = T x_N: a row for each basic variable, and a column for each
/// nonbasic one. Variables 0 to n - 1 are the columns of A, and the next m are the activities of its rows.
/// </summary>
internal sealed class DenseTableau
{
    /// <summary>Rows are padded with zeros to a multiple of the widest vector.</summary>
    private const int Padding = 8;

    private readonly PackedColumns matrix;
    private readonly double[] entries;

    public DenseTableau(PackedColumns matrix, int rowCount)
    {
        this.matrix = matrix;
        Width = (matrix.Count + Padding - 1) / Padding * Padding;
        (Basic, Nonbasic) = (new int[rowCount], new int[matrix.Count]);
        (entries, EdgeWeights) = (new double[rowCount * Width], new double[Width]);
    }

    /// <summary>The length of a padded row.</summary>
    public int Width { get; }

    /// <summary>The variable of each row.</summary>
    public int[] Basic { get; }

    /// <summary>The variable of each column.</summary>
    public int[] Nonbasic { get; }

    /// <summary>Estimates of the squared length of each column's edge, exact after a reset.</summary>
    public double[] EdgeWeights { get; }

    public Span<double> Row(int row) => entries.AsSpan(row * Width, Width);

    public void CopyColumn(int column, Span<double> target)
    {
        for (var i = 0; i < Basic.Length; i++)
            target[i] = entries[i * Width + column];
    }

    /// <summary>Makes the activities basic, so that T = A.</summary>
    public void Reset()
    {
        Array.Clear(entries);
        for (var i = 0; i < Basic.Length; i++)
            Basic[i] = Nonbasic.Length + i;
        for (var j = 0; j < Nonbasic.Length; j++)
        {
            (Nonbasic[j], EdgeWeights[j]) = (j, 1);
            foreach (var (i, entry) in matrix[j])
                (Row(i)[j], EdgeWeights[j]) = (entry, EdgeWeights[j] + entry * entry);
        }
    }

    /// <summary>Swaps a basic and a nonbasic variable, and rewrites an objective row for the new basis too.</summary>
    public void Exchange(int row, int column, Span<double> objective)
    {
        // The pivot row, solved for the entering variable, is substituted in every other.
        var pivotRow = Row(row);
        var pivot = pivotRow[column];
        pivotRow[column] = -1;
        foreach (ref var lanes in Lanes(pivotRow))
            lanes *= -1 / pivot;

        var weight = 1 + pivot * pivot;
        for (var i = 0; i < Basic.Length; i++)
        {
            var target = Row(i);
            if (i != row && Take(ref target[column]) is not 0 and var multiple)
            {
                VectorKernels.AddMultiple(target, pivotRow, multiple);
                weight += multiple * multiple;
            }
        }
        UpdateWeights(pivotRow, column, weight);
        VectorKernels.AddMultiple(objective, pivotRow, Take(ref objective[column]));
        (Basic[row], Nonbasic[column]) = (Nonbasic[column], Basic[row]);
    }

    /// <summary>Devex (Harris, 1973), from the exact weight of the entering column.</summary>
    private void UpdateWeights(Span<double> pivotRow, int column, double enteringWeight)
    {
        EdgeWeights[column] = 1;
        var weights = Lanes(EdgeWeights);
        var rates = Lanes(pivotRow);
        for (var k = 0; k < weights.Length; k++)
            weights[k] = Vector.Max(weights[k], rates[k] * rates[k] * enteringWeight);
    }

    private static Span<Vector<double>> Lanes(Span<double> row) => MemoryMarshal.Cast<double, Vector<double>>(row);

    private static double Take(ref double entry)
    {
        (var value, entry) = (entry, 0);
        return value;
    }
}
