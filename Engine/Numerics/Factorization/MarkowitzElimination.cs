namespace Boxstep;

/// <summary>
/// Factorises the nucleus. Each pivot is the entry that can cause least fill, (row count − 1) × (column count − 1),
/// among those that are not small in their column (Markowitz, 1957), found in the few shortest lines (Zlatev, 1980).
/// When what remains has filled in, <see cref="DenseElimination"/> finishes.
/// </summary>
internal sealed class MarkowitzElimination(SparseMatrix matrix, Elimination record, DeadlineWatch watch)
{
    private const int LinesToSearch = 4;

    // What remains is finished densely once so much of it is filled, unless it is tiny.
    private const double DenseShare = 0.4;
    private const int SmallestDenseOrder = 12;

    // The active submatrix: values by column, and only the pattern by row.
    private readonly SparseLines columns = new();
    private readonly SparseLines rows = new();
    private readonly CountBuckets columnsByCount = new();
    private readonly CountBuckets rowsByCount = new();
    private readonly PackedVector pivotColumn = new();
    private readonly DenseElimination dense = new(record, watch);
    private double[] largestInColumn = [];
    private double[] multipliers = [];
    private int[] lastSeen = [];
    private int[] nucleusRows = [];
    private int visit;
    private int openRows;
    private int openColumns;
    private long entryCount;

    /// <summary>The least share of its column's largest entry that a pivot may have.</summary>
    public double Threshold { get; set; } = 0.1;

    public void Run(ReadOnlySpan<int> basis, int[] rowCounts)
    {
        Load(basis, rowCounts);
        while (openRows > 0 && openColumns > 0)
        {
            if (openRows >= SmallestDenseOrder && entryCount >= DenseShare * openRows * openColumns
                && !columnsByCount.IsItem(columnsByCount.First(1)))
            {
                dense.Run(columns, columnsByCount, matrix.RowCount);
                return;
            }

            var workBefore = record.Work;
            if (!TryChoosePivot(out var row, out var position))
                return;
            Eliminate(row, position);
            watch.Poll(record.Work - workBefore);
        }
    }

    private void Load(ReadOnlySpan<int> basis, int[] rowCounts)
    {
        var (rowCount, ranks) = (matrix.RowCount, record.RankOfRow);
        Growth.Ensure(ref largestInColumn, basis.Length);
        Growth.Ensure(ref multipliers, rowCount);
        Growth.Ensure(ref lastSeen, rowCount);
        lastSeen.AsSpan(0, rowCount).Clear();
        pivotColumn.Reserve(rowCount);
        (entryCount, visit, openColumns, openRows) = (0, 0, 0, rowCount - record.Rank);
        Growth.Ensure(ref nucleusRows, rowCount + 1);
        var (found, room) = (0, 0);
        for (var row = 0; row < rowCount; row++)
        {
            nucleusRows.At(found) = row;
            found += Branchless.Count(ranks.At(row) < 0);
        }

        var open = nucleusRows.AsSpan(0, found);
        foreach (var row in open)
            room += 2 * rowCounts[row] + 4;
        rows.Reset(rowCount, 2 * room);
        columns.Reset(basis.Length, 2 * room);
        columnsByCount.Reset(basis.Length, openRows);
        rowsByCount.Reset(rowCount, basis.Length - record.Rank);
        foreach (var row in open)
            rows.Reserve(row, 2 * rowCounts[row] + 4);
        for (var position = 0; position < basis.Length; position++)
        {
            if (record.RankOfPosition[position] == Elimination.Unranked && basis[position] >= 0)
                LoadColumn(position, matrix.Column(basis[position]));
        }

        foreach (var row in open)
            rowsByCount.Add(row, rows.Length(row));
    }

    private void LoadColumn(int position, SparseLine column)
    {
        columns.Reserve(position, column.Length + 4);
        var largest = 0.0;
        foreach (var (row, value) in column)
        {
            if (record.RankOfRow.At(row) != Elimination.Unranked)
            {
                record.AddUpper(row, position, value);
                continue;
            }

            columns.Append(position, row, value);
            rows.Append(row, position, 0);
            largest = Branchless.Max(largest, Math.Abs(value));
        }

        largestInColumn[position] = largest;
        columnsByCount.Add(position, columns.Length(position));
        entryCount += columns.Length(position);
        openColumns++;
        watch.Poll(column.Length);
    }

    private bool TryChoosePivot(out int pivotRow, out int pivotPosition)
    {
        (pivotRow, pivotPosition) = (-1, -1);
        var (leastFill, searched) = (long.MaxValue, 0);
        for (var count = 1; count <= Math.Max(openRows, openColumns); count++)
        {
            long others = count - 1;
            var position = count <= openRows ? columnsByCount.First(count) : int.MaxValue;
            for (; columnsByCount.IsItem(position); position = columnsByCount.Next(position))
            {
                var smallest = SmallestPivotIn(position);
                foreach (var (row, value) in columns[position])
                {
                    var fill = others * (rows.Length(row) - 1);
                    if (fill < leastFill && Math.Abs(value) >= smallest)
                        (leastFill, pivotRow, pivotPosition) = (fill, row, position);
                }

                if (pivotRow >= 0 && (++searched >= LinesToSearch || leastFill <= others * others))
                    return true;
            }

            for (var row = rowsByCount.First(count); rowsByCount.IsItem(row); row = rowsByCount.Next(row))
            {
                foreach (var candidate in rows.Indices(row))
                {
                    var column = columns[candidate];
                    var fill = others * (column.Length - 1);
                    if (fill < leastFill
                        && Math.Abs(column.Values[column.Indices.IndexOf(row)]) >= SmallestPivotIn(candidate))
                    {
                        (leastFill, pivotRow, pivotPosition) = (fill, row, candidate);
                    }
                }

                if (pivotRow >= 0 && (++searched >= LinesToSearch || leastFill <= others * count))
                    return true;
            }
        }

        return pivotRow >= 0;
    }

    private double SmallestPivotIn(int position) =>
        Branchless.Max(Threshold * largestInColumn[position], Elimination.SmallestPivot);

    private void Eliminate(int pivotRow, int pivotPosition)
    {
        var pivot = TakeEntry(pivotRow, pivotPosition);
        record.AddPivot(pivotRow, pivotPosition, pivot);
        rowsByCount.Remove(pivotRow);
        columnsByCount.Remove(pivotPosition);
        (openRows, openColumns) = (openRows - 1, openColumns - 1);
        TakeMultipliers(pivotPosition, pivot);

        // Fill may move the pool, so the pivot row is looked up afresh for each entry.
        for (var k = rows.Length(pivotRow) - 1; k >= 0; k--)
        {
            var position = rows.Indices(pivotRow)[k];
            if (position == pivotPosition)
                continue;
            var value = TakeEntry(pivotRow, position);
            record.AddUpper(pivotRow, position, value);
            UpdateColumn(position, value);
            columnsByCount.Remove(position);
            columnsByCount.Add(position, columns.Length(position));
        }

        rows.Clear(pivotRow);
        foreach (var row in columns.Indices(pivotPosition))
        {
            multipliers[row] = 0;
            rowsByCount.Remove(row);
            rowsByCount.Add(row, rows.Length(row));
        }

        columns.Clear(pivotPosition);
    }

    private double TakeEntry(int row, int position)
    {
        var offset = columns.Indices(position).IndexOf(row);
        var value = columns.Values(position)[offset];
        columns.RemoveAt(position, offset);
        entryCount--;
        return value;
    }

    private void TakeMultipliers(int position, double pivot)
    {
        pivotColumn.Count = 0;
        foreach (var (row, value) in columns[position])
        {
            rows.RemoveAt(row, rows.Indices(row).IndexOf(position));
            var multiplier = value / pivot;
            if (Math.Abs(multiplier) <= MarkedVector.Negligible)
                continue;
            pivotColumn.Append(row, multipliers[row] = multiplier);
            record.AddLower(row, position, multiplier);
        }

        entryCount -= columns.Length(position);
        record.Work += 60 + 10 * columns.Length(position);
    }

    /// <summary>Subtracts the pivot row's entry times the multipliers.</summary>
    private void UpdateColumn(int position, double factor)
    {
        if (Math.Abs(factor) <= MarkedVector.Negligible)
            return;
        var indices = columns.Indices(position);
        var values = columns.Values(position);
        var (seen, scattered, stamp, largest) = (lastSeen, multipliers, ++visit, 0.0);
        for (var k = 0; k < indices.Length; k++)
        {
            var row = indices[k];
            seen.At(row) = stamp;
            largest = Branchless.Max(largest, Math.Abs(values.At(k) -= factor * scattered.At(row)));
        }

        record.Work += 20 + indices.Length + pivotColumn.Count;
        foreach (var (row, multiplier) in pivotColumn.Line)
        {
            if (seen.At(row) == stamp)
                continue;
            columns.Append(position, row, -factor * multiplier);
            rows.Append(row, position, 0);
            largest = Branchless.Max(largest, Math.Abs(factor * multiplier));
            entryCount++;
        }

        largestInColumn[position] = largest;
    }
}
