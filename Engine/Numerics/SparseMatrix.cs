using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// A sparse matrix held both by column and by row. Each entry is tagged with its offset in the other copy, so adding
/// or removing one takes constant time however long its row is. Entries of a line are in no particular order.
/// </summary>
/// <remarks>A column can be hidden, which keeps its entries at the front of their rows.</remarks>
internal sealed class SparseMatrix
{
    private readonly SparseLines columns = new(tagged: true);
    private readonly SparseLines rows = new(tagged: true);
    private int[] hiddenInRow = [];
    private bool[] isHidden = [];
    private int hiddenCount;

    public int RowCount => rows.LineCount;

    public int ColumnCount => columns.LineCount;

    public int EntryCount { get; private set; }

    /// <summary>The number of entries in columns that are not hidden.</summary>
    public int ShownEntryCount => EntryCount - hiddenCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SparseLine Column(int column) => columns[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SparseLine Row(int row) => rows[row];

    /// <summary>The row's entries in columns that are not hidden.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SparseLine ShownRow(int row) => rows.From(row, hiddenInRow.At(row));

    /// <summary>Starts again with an empty matrix that has room for so many entries. Hidden columns stay so.</summary>
    public void Reset(int rowCount, int columnCount, int entryCount)
    {
        rows.Reset(rowCount, entryCount);
        columns.Reset(columnCount, entryCount);
        Array.Clear(hiddenInRow);
        EntryCount = hiddenCount = 0;
        EnsureSize(rowCount, columnCount);
    }

    /// <summary>
    /// After a reset, takes the entries of another matrix, each times the factors of its row and its column. Every row
    /// gets room for one more. If this is interrupted, the matrix has to be reset again.
    /// </summary>
    /// <param name="source">The matrix, which hides nothing.</param>
    /// <param name="factors">By row and by column of the source.</param>
    /// <param name="places">For each column of the source, its place here.</param>
    /// <param name="watch">What may interrupt.</param>
    public void CopyScaled(
        SparseMatrix source, (double[] Rows, double[] Columns) factors, int[] places, DeadlineWatch watch)
    {
        for (var row = 0; row < source.RowCount; row++)
        {
            rows.Reserve(row, source.rows.Length(row) + 1);
            CopyLine(source.rows, row, rows, row, factors.Rows[row], factors.Columns);
            foreach (ref var column in rows.Indices(row))
                column = places.At(column);
            watch.Poll(rows.Length(row));
        }

        for (var column = 0; column < source.ColumnCount; column++)
        {
            CopyLine(source.columns, column, columns, places[column], factors.Columns[column], factors.Rows);
            watch.Poll(source.columns.Length(column));
        }

        EntryCount = source.EntryCount;
        for (var column = 0; column < ColumnCount; column++)
        {
            if (isHidden[column])
                Toggle(column, hidden: true);
        }
    }

    /// <summary>
    /// Keeps only some rows and columns, listed in ascending order, and numbers them afresh. The others must be empty,
    /// and no entry hidden.
    /// </summary>
    public void Keep(ReadOnlySpan<int> keptRows, ReadOnlySpan<int> keptColumns)
    {
        Debug.Assert(hiddenCount == 0);
        var (newRows, newColumns) = (Inverse(keptRows, RowCount), Inverse(keptColumns, ColumnCount));
        rows.Keep(keptRows, newColumns);
        columns.Keep(keptColumns, newRows);
        Array.Clear(isHidden);
    }

    /// <summary>A copy with the entries of each line in the same order.</summary>
    public SparseMatrix Clone()
    {
        var copy = new SparseMatrix { hiddenInRow = [.. hiddenInRow], isHidden = [.. isHidden] };
        (copy.EntryCount, copy.hiddenCount) = (EntryCount, hiddenCount);
        copy.rows.Duplicate(rows);
        copy.columns.Duplicate(columns);
        return copy;
    }

    /// <summary>Where each entry of a column stands in its row.</summary>
    public ReadOnlySpan<int> OffsetsInRows(int column) => columns.Tags(column);

    /// <summary>
    /// Exchanges an entry of a column with the one at another offset of its row. Nothing may be hidden.
    /// </summary>
    public void MoveInRow(int column, int entry, int offset)
    {
        ref var present = ref columns.Tag(column, entry);
        var (otherColumn, otherEntry) = rows.Swap(columns.Indices(column)[entry], present, offset);
        columns.Tag(otherColumn, otherEntry) = present;
        present = offset;
    }

    /// <summary>Adds empty rows and columns until there are so many.</summary>
    public void EnsureSize(int rowCount, int columnCount)
    {
        rows.EnsureLines(rowCount);
        columns.EnsureLines(columnCount);
        Growth.Ensure(ref hiddenInRow, rowCount);
        Growth.Ensure(ref isHidden, columnCount);
    }

    public void ReserveColumn(int column, int room) => columns.Reserve(column, room);

    public void ReserveRow(int row, int room) => rows.Reserve(row, room);

    /// <summary>Adds an entry where there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, int column, double value)
    {
        var offsetInColumn = columns.Length(column);
        columns.Append(column, row, value, rows.Length(row));
        rows.Append(row, column, value, offsetInColumn);
        EntryCount++;
        if (isHidden[column])
            Cross(row, ref columns.Tag(column, offsetInColumn), hide: true);
    }

    /// <summary>Hides or shows a column, in time proportional to its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetHidden(int column, bool hidden)
    {
        if (isHidden[column] != hidden)
            Toggle(column, hidden);
    }

    /// <summary>The entry, or 0. Searches the shorter of the row and the column.</summary>
    public double Get(int row, int column) => Find(row, column) is >= 0 and var offset
        ? columns.Values(column)[offset]
        : 0;

    /// <summary>Adds, changes or (for 0) removes an entry of a column that is shown.</summary>
    public void Set(int row, int column, double value)
    {
        Debug.Assert(!isHidden[column]);
        var offset = Find(row, column);
        if (offset < 0)
        {
            if (value != 0)
                Add(row, column, value);
        }
        else if (value != 0)
        {
            columns.Values(column)[offset] = value;
            rows.Values(row)[columns.Tag(column, offset)] = value;
        }
        else
        {
            var offsetInRow = columns.Tag(column, offset);
            Unlink(columns, rows, column, offset);
            Unlink(rows, columns, row, offsetInRow);
            EntryCount--;
        }
    }

    public void ClearColumn(int column)
    {
        var wasHidden = isHidden[column];
        SetHidden(column, false);
        ClearLine(columns, rows, column);
        isHidden[column] = wasHidden;
    }

    public void ClearRow(int row)
    {
        hiddenCount -= hiddenInRow[row];
        hiddenInRow[row] = 0;
        ClearLine(rows, columns, row);
    }

    private static int[] Inverse(ReadOnlySpan<int> list, int count)
    {
        var places = new int[count];
        for (var k = 0; k < list.Length; k++)
            places[list[k]] = k;
        return places;
    }

    /// <summary>Keeps the order of the entries, and so their tags.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyLine(SparseLines from, int line, SparseLines to, int place, double factor, double[] across)
    {
        var source = from[line];
        to.Resize(place, source.Length);
        var sourceTags = from.Tags(line);
        var indices = to.Indices(place);
        var values = to.Values(place);
        var tags = to.Tags(place);
        for (var k = 0; k < indices.Length; k++)
        {
            var index = indices[k] = source.Indices.At(k);
            values.At(k) = source.Values.At(k) * (factor * across.At(index));
            tags.At(k) = sourceTags.At(k);
        }
    }

    private void Toggle(int column, bool hidden)
    {
        isHidden[column] = hidden;
        var indices = columns.Indices(column);
        for (var k = 0; k < indices.Length; k++)
            Cross(indices[k], ref columns.Tag(column, k), hidden);
    }

    /// <summary>Moves an entry of a column across the line between its row's hidden and shown parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Cross(int row, ref int offsetInRow, bool hide)
    {
        var step = hide ? 1 : -1;
        var target = (hiddenInRow.At(row) += step) - Branchless.Count(hide);
        var (otherColumn, otherOffset) = rows.Swap(row, offsetInRow, target);
        columns.Tag(otherColumn, otherOffset) = offsetInRow;
        offsetInRow = target;
        hiddenCount += step;
    }

    private int Find(int row, int column)
    {
        if (columns.Length(column) <= rows.Length(row))
            return columns.Indices(column).IndexOf(row);
        var offset = rows.Indices(row).IndexOf(column);
        return offset < 0 ? offset : rows.Tag(row, offset);
    }

    private void ClearLine(SparseLines lines, SparseLines across, int line)
    {
        var indices = lines.Indices(line);
        for (var k = 0; k < indices.Length; k++)
            Unlink(across, lines, indices[k], lines.Tag(line, k));
        EntryCount -= indices.Length;
        lines.Clear(line);
    }

    /// <summary>Removes one copy of an entry, and tells the twin of the entry that takes its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Unlink(SparseLines lines, SparseLines across, int line, int offset)
    {
        lines.RemoveAt(line, offset);
        if (offset < lines.Length(line))
            across.Tag(lines.Indices(line)[offset], lines.Tag(line, offset)) = offset;
    }
}
