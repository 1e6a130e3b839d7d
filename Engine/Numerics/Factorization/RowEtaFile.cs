namespace Boxstep;

/// <summary>
/// The row operations R that updates put between L and U. Each moves one element of a vector from a source rank to a
/// target rank, and adds an inner product to it.
/// </summary>
internal sealed class RowEtaFile
{
    private readonly SparseLines rows = new();
    private (int Source, int Target)[] moves = [];

    public int Count { get; private set; }

    public int EntryCount { get; private set; }

    public void Reset(int room, int entryRoom)
    {
        Growth.Ensure(ref moves, room);
        rows.Reset(room, entryRoom);
        Count = EntryCount = 0;
    }

    /// <summary>Adds the operation whose inner product is with a multiple of the row, less its source entry.</summary>
    public void Add(int source, int target, SparseLine row, double multiple)
    {
        rows.Reserve(Count, row.Length);
        foreach (var (rank, value) in row)
        {
            if (rank != source)
                rows.Append(Count, rank, multiple * value);
        }

        EntryCount += rows.Length(Count);
        moves[Count++] = (source, target);
    }

    public void Apply(MarkedVector vector)
    {
        var values = vector.Values;
        for (var k = 0; k < Count; k++)
        {
            var (source, target) = moves.At(k);
            var value = values.At(source) + rows[k].Dot(values);
            values.At(source) = 0;
            vector.Set(target, value);
        }
    }

    public void ApplyTransposed(MarkedVector vector)
    {
        var values = vector.Values;
        for (var k = Count - 1; k >= 0; k--)
        {
            var (source, target) = moves.At(k);
            var value = values.At(target);
            values.At(target) = 0;
            if (Math.Abs(value) <= MarkedVector.Negligible)
                continue;
            vector.Set(source, value);
            vector.Add(rows[k], value);
        }
    }
}
