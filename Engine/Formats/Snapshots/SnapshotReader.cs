using System.Buffers.Binary;

namespace Boxstep;

/// <summary>
/// Reads the contents of a snapshot. They have passed the checksum, and still nothing in them is taken on trust.
/// </summary>
internal sealed class SnapshotReader(ReadOnlyMemory<byte> contents, string name)
{
    private int position;

    public bool IsAtEnd => position == contents.Length;

    public InputFormatException Error(string cause) => new(name, 0, $"the snapshot is damaged: {cause}");

    public void Require(bool holds, string otherwise)
    {
        if (!holds)
            throw Error(otherwise);
    }

    /// <summary>A whole number from 0 up to, but without, a limit.</summary>
    public int Below(long limit)
    {
        var value = 0L;
        for (var (shift, next) = (0, 0x80); next >= 0x80; shift += 7)
        {
            Require(shift < 32, "a whole number is too long");
            value |= (long)((next = Take(1)[0]) & 0x7F) << shift;
        }

        Require(value < limit, "a whole number is out of range");
        return (int)value;
    }

    /// <summary>The number of items that follow. Each takes at least a byte.</summary>
    public int Count() => Below(contents.Length - position);

    public bool Flag() => Below(2) == 1;

    public double Number() => BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));

    public double Finite() =>
        Number() is var value && double.IsFinite(value) ? value : throw Error("a number is not finite");

    public string? Text() => Flag() ? new string(Many(() => (char)Below(char.MaxValue + 1))) : null;

    public byte[] Block() => Take(Count()).ToArray();

    /// <summary>The number of some items, and then each.</summary>
    public T[] Many<T>(Func<T> read)
    {
        var items = new T[Count()];
        for (var k = 0; k < items.Length; k++)
            items[k] = read();
        return items;
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        Require(count <= contents.Length - position, "its contents end too soon");
        position += count;
        return contents.Span.Slice(position - count, count);
    }
}
