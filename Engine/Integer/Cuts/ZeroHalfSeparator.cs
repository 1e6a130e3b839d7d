using System.Numerics;

namespace Boxstep;

/// <summary>
/// Looks for tight rows with whole coefficients whose sum is even in every column that is off its bounds, and odd in
/// its side. Half that sum, rounded down, is violated by one half (Caprara and Fischetti, 1996). The rows are found by
/// elimination modulo 2.
/// </summary>
internal sealed class ZeroHalfSeparator(RowRounding rounding) : ISeparator
{
    private const int MostRows = 2000;
    private const int MostCuts = 100;

    private readonly Xorshift random = new();

    public MipFeatures Feature => MipFeatures.ZeroHalfCuts;

    public void Separate(SeparationPoint point, CutPool pool)
    {
        var (places, columns) = (new int[point.ColumnCount], 0);
        for (var j = 0; j < places.Length; j++)
        {
            var distance = Math.Min(point.Values[j] - point.Lower(j), point.Upper(j) - point.Values[j]);
            places[j] = point.Program.IsInteger[j] && distance > MipTolerances.Integrality ? columns++ : -1;
        }

        // Short rows come first, so that the sums are sparse.
        int[] rows = [.. Enumerable.Range(0, point.Rows.Count)
            .Where(row => point.Rows.IsIntegral(row) && point.Slack(row) <= MipTolerances.Feasibility)
            .OrderBy(row => point.Rows.Terms(row).Length * (1 + random.NextShare())).Take(MostRows)];
        var (columnWords, cuts) = ((columns >> 6) + 1, 0);
        var pivots = new ulong[]?[columns];
        var workLimit = rounding.Work + 20_000 + 20L * point.Program.Matrix.EntryCount;
        for (var k = 0; k < rows.Length && cuts < MostCuts && rounding.Work < workLimit; k++)
        {
            // The bits are the odd columns, then the side's parity, and then the rows that have been added up.
            var bits = new ulong[columnWords + (rows.Length >> 6) + 1];
            WriteParities(point, rows[k], places, columns, bits);
            bits[columnWords + (k >> 6)] |= 1UL << k;
            var first = Eliminate(bits, pivots, columnWords);
            if (first < columns)
            {
                pivots[first] = bits;
            }
            else if (first == columns)
            {
                Round(rows, bits.AsSpan(columnWords), pool);
                cuts++;
            }
        }
    }

    private static void WriteParities(SeparationPoint point, int row, int[] places, int sidePlace, ulong[] bits)
    {
        var side = Math.Round(point.Values[point.ColumnCount + row]);
        foreach (var (column, entry) in point.Rows.Terms(row))
        {
            if (places[column] < 0)
                side -= entry * Math.Round(point.Values[column]);
            else
                bits[places[column] >> 6] |= (ulong)((long)entry & 1) << places[column];
        }

        bits[sidePlace >> 6] |= (ulong)((long)side & 1) << sidePlace;
    }

    /// <returns>The first bit that no earlier row can clear.</returns>
    private static int Eliminate(ulong[] bits, ulong[]?[] pivots, int columnWords)
    {
        for (var word = 0; word < columnWords; word++)
        {
            while (bits[word] != 0)
            {
                var place = 64 * word + BitOperations.TrailingZeroCount(bits[word]);
                if (place == pivots.Length || pivots[place] is not { } pivot)
                    return place;
                for (var w = word; w < bits.Length; w++)
                    bits[w] ^= pivot[w];
            }
        }

        return int.MaxValue;
    }

    private void Round(int[] rows, ReadOnlySpan<ulong> members, CutPool pool)
    {
        rounding.Clear();
        for (var word = 0; word < members.Length; word++)
        {
            for (var bits = members[word]; bits != 0; bits &= bits - 1)
            {
                var row = rows[64 * word + BitOperations.TrailingZeroCount(bits)];
                rounding.AddRow(row, rounding.IsAtUpperSide(row) ? 0.5 : -0.5);
            }
        }

        rounding.TryCut(pool);
    }
}
