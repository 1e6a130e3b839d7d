using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Boxstep;

/// <summary>
/// Turns a stream into characters. UTF-16 and UTF-32 are known by their byte-order mark or their zero bytes. Anything
/// else is UTF-8, in which a byte that fits no sequence is taken from Windows-1252.
/// </summary>
internal sealed class InputDecoder(Stream stream) : IDisposable
{
    /// <summary>The room that <see cref="Read"/> needs.</summary>
    public const int BlockLength = 1 << 14;

    // Bytes 0x80 to 0x9F. The rest of the code page agrees with Unicode.
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    private readonly InputBytes input = new(stream);
    private readonly byte[] block = new byte[BlockLength - 4];
    private Decoder? wide;
    private bool started;
    private int carried;

    /// <summary>The first character that was taken from Windows-1252, if any was.</summary>
    public char? FirstGuess { get; private set; }

    /// <summary>Decodes the next block, and returns its number of characters: 0 at the end.</summary>
    /// <exception cref="InvalidDataException">The bytes are no text.</exception>
    public int Read(Span<char> text)
    {
        var bytes = block.AsSpan(0, carried + input.Read(block.AsSpan(carried)));
        var last = bytes.Length < block.Length;
        if (!started)
        {
            RefuseOtherContainers(bytes);
            wide = WideEncodingOf(bytes)?.GetDecoder();
            started = true;
        }
        return wide?.GetChars(bytes, text, flush: last) ?? DecodeUtf8(bytes, text, last);
    }

    public void Dispose() => input.Dispose();

    private static void RefuseOtherContainers(ReadOnlySpan<byte> bytes)
    {
        var kind = bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => "a zip archive or a workbook; unpack it, or save the sheet as CSV",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook; save the sheet as CSV",
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, 0x59, ..] => "packed with bzip2; unpack it, or use gzip",
            [0xFD, (byte)'7', (byte)'z', ..] => "packed with xz; unpack it, or use gzip",
            [0x28, 0xB5, 0x2F, 0xFD, ..] => "packed with zstd; unpack it, or use gzip",
            _ => null,
        };
        if (kind is not null)
            throw new InvalidDataException($"the file is {kind}");
    }

    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private int DecodeUtf8(Span<byte> bytes, Span<char> text, bool last)
    {
        var length = 0;
        while (true)
        {
            var status = Utf8.ToUtf16(
                bytes, text[length..], out var read, out var written, replaceInvalidSequences: false, last);
            bytes = bytes[read..];
            length += written;
            if (status != OperationStatus.InvalidData)
                break;

            var guess = bytes[0] is >= 0x80 and < 0xA0 ? Windows1252[bytes[0] - 0x80] : (char)bytes[0];
            FirstGuess ??= guess;
            text[length++] = guess;
            bytes = bytes[1..];
        }

        // A sequence that the block's end cut in two starts the next block.
        bytes.CopyTo(block);
        carried = bytes.Length;
        return length;
    }
}
