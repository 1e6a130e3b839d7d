using System.Runtime.Intrinsics;

namespace Boxstep;

/// <summary>
/// Multiplies two dense vectors by all nonbasic columns in one pass. Columns are taken in order of length, so that the
/// processor can foresee where each loop ends.
/// </summary>
internal sealed class ColumnPricing(WorkingProgram program, Basis basis)
{
    /// <summary>Longer columns are not told apart.</summary>
    private const int LongColumn = 32;

    private Vector128<double>[] pairs = [];
    private int[] byLength = [];
    private (int Entries, int Variables) sortedFor;

    /// <summary>Lists the first vector's products that are not zero, and writes the second's beside them.</summary>
    public void Price(double[] first, double[] second, PackedVector entries, double[] products)
    {
        Growth.Ensure(ref pairs, program.RowCount);
        var (both, matrix) = (pairs, program.Matrix);
        for (var row = program.RowCount - 1; row >= 0; row--)
            both[row] = Vector128.Create(first[row], second[row]);

        var (variables, values, count) = (entries.Indices, entries.Values, 0);
        foreach (var j in ListNonbasic(variables))
        {
            var dots = matrix.Column(j).Dot(both);
            variables.At(count) = j;
            values.At(count) = dots[0];
            products.At(count) = dots[1];
            count += Branchless.Count(Math.Abs(dots[0]) > MarkedVector.Negligible);
        }

        entries.Count = count;
    }

    private Span<int> ListNonbasic(int[] variables)
    {
        // An order that edits have left slightly wrong costs only time.
        if (sortedFor != (program.Matrix.EntryCount, program.VariableCount))
            Sort();
        var (statuses, count) = (basis.Statuses, 0);
        foreach (var j in byLength.AsSpan(0, program.VariableCount))
        {
            variables.At(count) = j;
            count += Branchless.Count(statuses.At(j) != BasisStatus.Basic);
        }

        return variables.AsSpan(0, count);
    }

    private void Sort()
    {
        sortedFor = (program.Matrix.EntryCount, program.VariableCount);
        Growth.Ensure(ref byLength, program.VariableCount);
        Span<int> starts = stackalloc int[LongColumn + 2];
        for (var j = 0; j < program.VariableCount; j++)
            starts[Bucket(j) + 1]++;
        for (var bucket = 1; bucket <= LongColumn; bucket++)
            starts[bucket] += starts[bucket - 1];
        for (var j = 0; j < program.VariableCount; j++)
            byLength[starts[Bucket(j)]++] = j;
    }

    private int Bucket(int variable) => Math.Min(program.Matrix.Column(variable).Length, LongColumn);
}
