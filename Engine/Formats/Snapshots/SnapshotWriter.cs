using System.Buffers;
using System.Buffers.Binary;

namespace Boxstep;

/// <summary>Gathers the contents of a snapshot, for <see cref="SnapshotReader"/> to read.</summary>
internal sealed class SnapshotWriter
{
    private readonly ArrayBufferWriter<byte> buffer = new();

    public ReadOnlySpan<byte> Bytes => buffer.WrittenSpan;

    /// <summary>A number that is not negative, seven bits to a byte.</summary>
    public void Integer(int value)
    {
        var rest = (uint)value;
        for (; rest >= 0x80; rest >>= 7)
            buffer.Write([(byte)(rest | 0x80)]);
        buffer.Write([(byte)rest]);
    }

    public void Flag(bool value) => Integer(value ? 1 : 0);

    public void Number(double value)
    {
        BinaryPrimitives.WriteDoubleLittleEndian(buffer.GetSpan(sizeof(double)), value);
        buffer.Advance(sizeof(double));
    }

    /// <summary>The UTF-16 code units, so that any string comes back as it was.</summary>
    public void Text(string? value)
    {
        Flag(value is not null);
        if (value is null)
            return;
        Integer(value.Length);
        foreach (var unit in value)
            Integer(unit);
    }

    public void Block(byte[] bytes)
    {
        ArgumentNullException.ThrowIfNull(bytes);
        Integer(bytes.Length);
        buffer.Write(bytes);
    }

    /// <summary>The number of some items, and then each.</summary>
    public void Many<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Integer(items.Count);
        foreach (var item in items)
            write(item);
    }
}
