using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// A sparse matrix held both by column and by row. Each entry is tagged with its offset in the other copy, so adding
/// or removing one takes constant time however long its row is. Entries of a line are in no particular order.
/// </summary>
internal sealed class SparseMatrix
{
    private readonly SparseLines columns = new(tagged: true);
    private readonly SparseLines rows = new(tagged: true);

    public int RowCount => rows.LineCount;

    public int ColumnCount => columns.LineCount;

    public int EntryCount { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SparseLine Column(int column) => columns[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SparseLine Row(int row) => rows[row];

    /// <summary>Starts again with an empty matrix that has room for so many entries.</summary>
    public void Reset(int rowCount, int columnCount, int entryCount)
    {
        rows.Reset(rowCount, entryCount);
        columns.Reset(columnCount, entryCount);
        EntryCount = 0;
    }

    public void CopyFrom(SparseMatrix source)
    {
        rows.CopyFrom(source.rows);
        columns.CopyFrom(source.columns);
        EntryCount = source.EntryCount;
    }

    /// <summary>Adds empty rows and columns until there are so many.</summary>
    public void EnsureSize(int rowCount, int columnCount)
    {
        rows.EnsureLines(rowCount);
        columns.EnsureLines(columnCount);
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
    }

    /// <summary>The entry, or 0. Searches the shorter of the row and the column.</summary>
    public double Get(int row, int column) => Find(row, column) is >= 0 and var offset
        ? columns.Values(column)[offset]
        : 0;

    /// <summary>Adds, changes or (for 0) removes an entry.</summary>
    public void Set(int row, int column, double value)
    {
        var offset = Find(row, column);
        if (offset < 0)
        {
            if (value != 0)
                Add(row, column, value);
        }
        else if (value != 0)
        {
            columns.Values(column)[offset] = value;
            rows.Values(row)[columns.Tags(column)[offset]] = value;
        }
        else
        {
            var offsetInRow = columns.Tags(column)[offset];
            Unlink(columns, rows, column, offset);
            Unlink(rows, columns, row, offsetInRow);
            EntryCount--;
        }
    }

    public void ClearColumn(int column) => ClearLine(columns, rows, column);

    public void ClearRow(int row) => ClearLine(rows, columns, row);

    private int Find(int row, int column)
    {
        if (columns.Length(column) <= rows.Length(row))
            return columns.Indices(column).IndexOf(row);
        var offset = rows.Indices(row).IndexOf(column);
        return offset < 0 ? offset : rows.Tags(row)[offset];
    }

    private void ClearLine(SparseLines lines, SparseLines across, int line)
    {
        var indices = lines.Indices(line);
        var offsets = lines.Tags(line);
        for (var k = 0; k < indices.Length; k++)
            Unlink(across, lines, indices[k], offsets[k]);
        EntryCount -= indices.Length;
        lines.Clear(line);
    }

    /// <summary>Removes one copy of an entry, and tells the twin of the entry that takes its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Unlink(SparseLines lines, SparseLines across, int line, int offset)
    {
        lines.RemoveAt(line, offset);
        if (offset < lines.Length(line))
            across.Tags(lines.Indices(line)[offset])[lines.Tags(line)[offset]] = offset;
    }
}
