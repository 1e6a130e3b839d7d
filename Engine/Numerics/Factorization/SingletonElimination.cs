namespace Boxstep;

/// <summary>
/// The first stage of a factorisation: pivots on columns, and then rows, that have one entry left. These need no
/// arithmetic, and in a simplex basis they are most of the pivots (Suhl and Suhl, 1990). What remains is the nucleus.
/// </summary>
internal sealed class SingletonElimination(SparseMatrix matrix, Elimination record)
{
    /// <summary>A row's only entry is left to the nucleus if it would give larger multipliers than this.</summary>
    private const double LargestMultiplier = 1e4;

    private int[] columnCounts = [];
    private int[] rowCounts = [];
    private int[] rowStarts = [];
    private int[] rowPositions = [];
    private int[] pending = [];

    /// <summary>The number of entries that each row without a rank has in the nucleus, at most.</summary>
    public int[] RowCounts => rowCounts;

    /// <param name="columns">The matrix's column at each position; negative for none.</param>
    public void Run(ReadOnlySpan<int> columns)
    {
        var rowCount = matrix.RowCount;
        Growth.Ensure(ref columnCounts, columns.Length);
        Growth.Ensure(ref rowCounts, rowCount);
        Growth.Ensure(ref rowStarts, rowCount + 1);
        Growth.Ensure(ref pending, Math.Max(rowCount, columns.Length) + 1);
        TakeUnitColumns(columns);
        ListRows(columns, rowCount);
        TakeColumnSingletons(columns);
        TakeRowSingletons(columns, rowCount);
    }

    private void TakeUnitColumns(ReadOnlySpan<int> columns)
    {
        for (var position = 0; position < columns.Length; position++)
        {
            if (columns[position] < 0)
                continue;
            var column = matrix.Column(columns[position]);
            if (column.Length == 1 && IsOpen(column.Indices[0]) && IsPivot(column.Values[0]))
                record.AddPivot(column.Indices[0], position, column.Values[0]);
        }
    }

    /// <summary>Counts the entries in open rows, and lists their positions by row.</summary>
    private void ListRows(ReadOnlySpan<int> columns, int rowCount)
    {
        var (counts, starts, ranks) = (rowCounts, rowStarts, record.RankOfRow);
        counts.AsSpan(0, rowCount).Clear();
        for (var position = 0; position < columns.Length; position++)
        {
            var open = 0;
            if (columns[position] >= 0 && record.RankOfPosition[position] == Elimination.Unranked)
            {
                foreach (var row in matrix.Column(columns[position]).Indices)
                {
                    counts.At(row)++;
                    open += Branchless.Count(ranks.At(row) < 0);
                }
            }

            columnCounts[position] = open;
        }

        var total = 0;
        for (var row = 0; row < rowCount; row++)
            starts[row] = total += counts[row];
        starts[rowCount] = total;
        record.Work += 4 * total;
        Growth.Ensure(ref rowPositions, total);
        var positions = rowPositions;
        for (var position = 0; position < columns.Length; position++)
        {
            if (columns[position] < 0 || record.RankOfPosition[position] != Elimination.Unranked)
                continue;
            foreach (var row in matrix.Column(columns[position]).Indices)
                positions.At(--starts.At(row)) = position;
        }
    }

    private void TakeColumnSingletons(ReadOnlySpan<int> columns)
    {
        var (counts, queue, end) = (columnCounts, pending, 0);
        for (var position = 0; position < columns.Length; position++)
        {
            queue[end] = position;
            end += Branchless.Count(counts[position] == 1);
        }

        for (var next = 0; next < end; next++)
        {
            var position = queue[next];
            if (counts[position] != 1)
                continue;
            var column = matrix.Column(columns[position]);
            var (pivotRow, pivot, ranks) = (0, 0.0, record.RankOfRow);
            foreach (var (row, value) in column)
            {
                // Exactly one row is open, so these sums pick it out, without a jump.
                var isOpen = ranks.At(row) < 0;
                pivotRow += row & -Branchless.Count(isOpen);
                pivot += Branchless.When(isOpen, value);
            }

            if (!IsPivot(pivot))
                continue;
            foreach (var (row, value) in column)
                record.AddUpper(row, position, Branchless.When(row != pivotRow, value));
            record.AddPivot(pivotRow, position, pivot);
            foreach (var other in PositionsIn(pivotRow))
            {
                queue[end] = other;
                end += Branchless.Count(--counts.At(other) == 1);
            }
        }
    }

    private void TakeRowSingletons(ReadOnlySpan<int> columns, int rowCount)
    {
        var (counts, queue, end) = (rowCounts, pending, 0);
        for (var row = 0; row < rowCount; row++)
        {
            queue[end] = row;
            end += Branchless.Count(counts[row] == 1 & IsOpen(row));
        }

        for (var next = 0; next < end; next++)
        {
            var pivotRow = queue[next];
            if (counts[pivotRow] != 1)
                continue;
            var position = FirstOpen(PositionsIn(pivotRow));
            var column = matrix.Column(columns[position]);
            var pivot = column.Values[column.Indices.IndexOf(pivotRow)];
            if (!IsPivot(pivot) || Math.Abs(pivot) * LargestMultiplier < VectorKernels.MaxMagnitude(column.Values))
                continue;
            foreach (var (row, value) in column)
            {
                if (!IsOpen(row))
                {
                    record.AddUpper(row, position, value);
                }
                else if (row != pivotRow)
                {
                    record.AddLower(row, position, value / pivot);
                    queue[end] = row;
                    end += Branchless.Count(--counts.At(row) == 1);
                }
            }

            record.AddPivot(pivotRow, position, pivot);
        }
    }

    private static bool IsPivot(double value) => Math.Abs(value) >= Elimination.SmallestPivot;

    private bool IsOpen(int row) => record.RankOfRow.At(row) == Elimination.Unranked;

    private Span<int> PositionsIn(int row) => rowPositions.AsSpan(rowStarts[row], rowStarts[row + 1] - rowStarts[row]);

    private int FirstOpen(Span<int> positions)
    {
        var k = 0;
        while (record.RankOfPosition[positions[k]] != Elimination.Unranked)
            k++;
        return positions[k];
    }
}
