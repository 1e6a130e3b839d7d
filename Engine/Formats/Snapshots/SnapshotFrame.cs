using System.Buffers.Binary;
using System.Numerics;

namespace Boxstep;

/// <summary>
/// What surrounds the contents of every snapshot. Numbers are little-endian.
/// <code>
/// "BOXSTEP" 0x1A   kind: 1 byte   version: 2 bytes   length: 4 bytes   contents   CRC-32C of all that: 4 bytes
/// </code>
/// </summary>
internal static class SnapshotFrame
{
    private const ushort Version = 1;
    private const int KindAt = 8, VersionAt = 9, LengthAt = 11, HeaderLength = 15, ChecksumLength = 4;

    /// <summary>The length is not trusted with memory: the buffer doubles from this as the bytes arrive.</summary>
    private const int FirstBuffer = 1 << 16;

    private static ReadOnlySpan<byte> Magic => "BOXSTEP\u001A"u8;

    public static void Write(Stream output, SnapshotKind kind, Action<SnapshotWriter> writeContents)
    {
        ArgumentNullException.ThrowIfNull(output);
        var contents = new SnapshotWriter();
        writeContents(contents);
        Span<byte> header = stackalloc byte[HeaderLength], checksum = stackalloc byte[ChecksumLength];
        Magic.CopyTo(header);
        header[KindAt] = (byte)kind;
        BinaryPrimitives.WriteUInt16LittleEndian(header[VersionAt..], Version);
        BinaryPrimitives.WriteInt32LittleEndian(header[LengthAt..], contents.Bytes.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(checksum, Checksum(header, contents.Bytes));
        output.Write(header);
        output.Write(contents.Bytes);
        output.Write(checksum);
    }

    /// <summary>Reads one snapshot, and not a byte more.</summary>
    /// <exception cref="InputFormatException">It is damaged, or of another kind or a later version.</exception>
    public static T Read<T>(Stream input, SnapshotKind kind, Func<SnapshotReader, T> readContents)
    {
        ArgumentNullException.ThrowIfNull(input);
        var name = (input as FileStream)?.Name ?? "snapshot";
        var header = new byte[HeaderLength];
        var count = input.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false);
        if (!Magic.StartsWith(header.AsSpan(0, Math.Min(count, Magic.Length))))
            throw Fault("this is no Boxstep snapshot, or it has been converted like a text file");
        if (count < HeaderLength)
            throw Fault(count == 0 ? "there is no snapshot: the input is at its end" : "the snapshot is cut short");
        if (BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(VersionAt)) is var version and not Version)
            throw Fault($"the snapshot has version {version}, and this release reads only version {Version}");

        var length = BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(LengthAt));
        if (length < 0 || length > Array.MaxLength - ChecksumLength)
            throw Fault("the snapshot is damaged: its length is impossible");
        var body = ReadExactly(input, length + ChecksumLength) ?? throw Fault("the snapshot is cut short");
        if (BinaryPrimitives.ReadUInt32LittleEndian(body.AsSpan(length)) != Checksum(header, body.AsSpan(0, length)))
            throw Fault("the snapshot is damaged: its checksum is wrong");
        if ((SnapshotKind)header[KindAt] is var found && found != kind)
            throw Fault($"the snapshot holds {Mention(found)}, not {Mention(kind)}");

        var contents = new SnapshotReader(body.AsMemory(0, length), name);
        var read = readContents(contents);
        contents.Require(contents.IsAtEnd, "bytes follow its contents");
        return read;

        InputFormatException Fault(string cause) => new(name, 0, cause);
    }

    private static string Mention(SnapshotKind kind) => kind switch
    {
        SnapshotKind.Program => "a program",
        SnapshotKind.SimplexState => "a state of the simplex",
        SnapshotKind.DriverState => "a state of the driver",
        _ => "something that this release does not know",
    };

    private static byte[]? ReadExactly(Stream input, int length)
    {
        byte[] bytes = [];
        while (bytes.Length < length)
        {
            var filled = bytes.Length;
            Array.Resize(ref bytes, (int)Math.Min(length, Math.Max(FirstBuffer, 2L * filled)));
            var rest = bytes.AsSpan(filled);
            if (input.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false) < rest.Length)
                return null;
        }

        return bytes;
    }

    private static uint Checksum(ReadOnlySpan<byte> header, ReadOnlySpan<byte> contents) =>
        ~Crc(Crc(uint.MaxValue, header), contents);

    private static uint Crc(uint crc, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (var next in bytes)
            crc = BitOperations.Crc32C(crc, next);
        return crc;
    }
}
