using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// The rows, or the columns, of a sparse matrix that changes: lists of (index, value) in one shared pool. A line that
/// outgrows its room moves to the end of the pool, and the gaps are closed when the pool is full. A span is valid
/// until the next call that adds an entry or reserves room.
/// </summary>
/// <param name="tagged">Whether each entry also carries an integer of the owner's.</param>
internal sealed class SparseLines(bool tagged = false)
{
    private Extent[] extents = [];
    private int[] indices = [];
    private double[] values = [];
    private int[] tags = [];
    private int used;
    private (int[] Indices, double[] Values, int[] Tags) spare = ([], [], []);

    public int LineCount { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Length(int line) => extents[line].Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Indices(int line) => Slice(indices, extents[line]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Values(int line) => Slice(values, extents[line]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Tags(int line) => Slice(tags, extents[line]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref int Tag(int line, int offset) => ref tags.At(extents.At(line).Start + offset);

    public SparseLine this[int line]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var extent = extents[line];
            return new SparseLine(Slice(indices, extent), Slice(values, extent));
        }
    }

    /// <summary>A line without its first entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SparseLine From(int line, int offset)
    {
        var (start, length) = (extents[line].Start + offset, extents[line].Length - offset);
        return new SparseLine(Unchecked.Slice(indices, start, length), Unchecked.Slice(values, start, length));
    }

    /// <summary>Starts again with empty lines, and room in the pool for so many entries.</summary>
    public void Reset(int lineCount, int entryCount = 0)
    {
        extents.AsSpan(0, LineCount).Clear();
        LineCount = used = 0;
        EnsureLines(lineCount);
        if (entryCount > indices.Length)
            (indices, values, tags) = NewPool(Math.Max(entryCount + entryCount / 2, 2 * indices.Length));
    }

    /// <summary>Becomes a copy of other lines. Neither has tags.</summary>
    public void CopyFrom(SparseLines source)
    {
        Debug.Assert(!tagged);
        Reset(source.LineCount, source.used);
        source.extents.AsSpan(0, LineCount).CopyTo(extents);
        used = source.used;
        source.indices.AsSpan(0, used).CopyTo(indices);
        source.values.AsSpan(0, used).CopyTo(values);
    }

    /// <summary>Keeps only some lines, listed in ascending order, and gives each index its new number.</summary>
    public void Keep(ReadOnlySpan<int> lines, int[] newIndices)
    {
        for (var k = 0; k < lines.Length; k++)
        {
            extents[k] = extents[lines[k]];
            foreach (ref var index in Indices(k))
                index = newIndices[index];
        }

        extents.AsSpan(lines.Length..LineCount).Clear();
        LineCount = lines.Length;
    }

    /// <summary>Adds empty lines until there are so many.</summary>
    /// <summary>Becomes a copy of other lines, with the entries in the same order.</summary>
    public void Duplicate(SparseLines other)
    {
        (extents, indices, values) = ([.. other.extents], [.. other.indices], [.. other.values]);
        (tags, used, LineCount, spare) = ([.. other.tags], other.used, other.LineCount, ([], [], []));
    }

    public void EnsureLines(int lineCount)
    {
        Growth.Ensure(ref extents, lineCount);
        LineCount = Math.Max(LineCount, lineCount);
    }

    /// <summary>After a reset with room for them all, gives each of the first lines its room and the slack.</summary>
    public void LayOut(ReadOnlySpan<int> rooms, int slack)
    {
        var next = 0;
        var lines = extents.AsSpan(0, rooms.Length);
        for (var line = 0; line < lines.Length; line++)
        {
            lines[line].Start = next;
            next += lines[line].Room = rooms.At(line) + slack;
        }

        Debug.Assert(used == 0 && next <= indices.Length);
        used = next;
    }

    /// <summary>Makes room for a line to grow to <paramref name="room"/> entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int line, int room)
    {
        ref var extent = ref extents[line];
        if (extent.Room >= room)
            return;
        if (extent.Length == 0 && room <= indices.Length - used)
        {
            extent.Start = used;
            extent.Room = room;
            used += room;
        }
        else
        {
            Move(line, room);
        }
    }

    /// <summary>Adds an entry at the end of a line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int line, int index, double value)
    {
        var at = Extend(line);
        indices.At(at) = index;
        values.At(at) = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int line, int index, double value, int tag)
    {
        var at = Extend(line);
        indices.At(at) = index;
        values.At(at) = value;
        tags.At(at) = tag;
    }

    /// <summary>Removes an entry by moving the line's last one into its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveAt(int line, int offset)
    {
        ref var extent = ref extents[line];
        var at = extent.Start + offset;
        var last = extent.Start + --extent.Length;
        indices.At(at) = indices.At(last);
        values.At(at) = values.At(last);
        if (tagged)
            tags.At(at) = tags.At(last);
    }

    /// <summary>Exchanges two entries of a tagged line, and returns the index and tag of the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Index, int Tag) Swap(int line, int offset, int otherOffset)
    {
        var start = extents.At(line).Start;
        Swap(values, start + offset, start + otherOffset);
        return (Swap(indices, start + offset, start + otherOffset), Swap(tags, start + offset, start + otherOffset));
    }

    /// <summary>Sets a line's length. Entries gained are the caller's to write.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Resize(int line, int length)
    {
        Reserve(line, length);
        extents[line].Length = length;
    }

    /// <summary>Empties a line and gives up its room.</summary>
    public void Clear(int line) => extents[line] = default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> Slice<T>(T[] pool, Extent extent) => Unchecked.Slice(pool, extent.Start, extent.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Swap<T>(T[] pool, int first, int second)
    {
        var moved = pool.At(second);
        pool.At(second) = pool.At(first);
        return pool.At(first) = moved;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Extend(int line)
    {
        ref var extent = ref extents[line];
        if (extent.Length == extent.Room)
            Move(line, extent.Length + extent.Length / 2 + 4);
        return extent.Start + extent.Length++;
    }

    private void Move(int line, int room)
    {
        if (room > indices.Length - used)
            Repack(room);
        ref var extent = ref extents[line];
        CopyTo(extent, indices, values, tags, used);
        extent.Start = used;
        extent.Room = room;
        used += room;
    }

    /// <summary>Closes the gaps, and leaves a third of the pool free besides the extra.</summary>
    private void Repack(int extra)
    {
        var live = 0;
        foreach (ref var extent in extents.AsSpan(0, LineCount))
            live += extent.Room;

        // A pool that has stopped growing alternates with a spare one, and so allocates no more.
        var needed = checked(live + extra);
        var size = needed <= indices.Length / 3 * 2 ? indices.Length : checked(2 * needed);
        var (newIndices, newValues, newTags) = spare.Indices.Length == size ? spare : NewPool(size);
        spare = size == indices.Length ? (indices, values, tags) : ([], [], []);
        used = 0;
        foreach (ref var extent in extents.AsSpan(0, LineCount))
        {
            CopyTo(extent, newIndices, newValues, newTags, used);
            extent.Start = used;
            used += extent.Room;
        }

        (indices, values, tags) = (newIndices, newValues, newTags);
    }

    private (int[], double[], int[]) NewPool(int size) => (
        GC.AllocateUninitializedArray<int>(size),
        GC.AllocateUninitializedArray<double>(size),
        tagged ? GC.AllocateUninitializedArray<int>(size) : []);

    private void CopyTo(Extent extent, int[] toIndices, double[] toValues, int[] toTags, int start)
    {
        // Most lines are too short for a block copy to pay.
        for (var k = 0; k < extent.Length; k++)
        {
            toIndices[start + k] = indices.At(extent.Start + k);
            toValues.At(start + k) = values.At(extent.Start + k);
        }

        if (tagged)
            Slice(tags, extent).CopyTo(toTags.AsSpan(start));
    }

    private record struct Extent(int Start, int Length, int Room);
}
