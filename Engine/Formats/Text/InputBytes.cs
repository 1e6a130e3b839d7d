using System.IO.Compression;

namespace Boxstep;

/// <summary>
/// The bytes of a stream, unpacked if they start as gzip does. Damaged, cut-off and over-inflated gzip data throws
/// <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class InputBytes : IDisposable
{
    private readonly RawStream raw;
    private readonly GZipStream? gzip;
    private long unpacked;

    public InputBytes(Stream stream)
    {
        raw = new RawStream(stream);
        gzip = raw.IsGzip ? new GZipStream(raw, CompressionMode.Decompress) : null;
    }

    /// <summary>Fills the buffer, unless the data ends first.</summary>
    public int Read(Span<byte> buffer)
    {
        if (gzip is null)
            return raw.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);

        var count = Unpack(gzip, buffer);
        unpacked += count;
        if (unpacked > InputLimits.FreeExpansion && unpacked > InputLimits.ExpansionRatio * raw.Position)
        {
            throw new InvalidDataException(
                $"the gzip data expands more than {InputLimits.ExpansionRatio} times; if it is sound, unpack it");
        }
        return count;
    }

    public void Dispose()
    {
        gzip?.Dispose();
        raw.Dispose();
    }

    private static int Unpack(GZipStream gzip, Span<byte> buffer)
    {
        try
        {
            return gzip.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        }
        catch (Exception fault) when (fault is InvalidDataException or EndOfStreamException)
        {
            throw new InvalidDataException("the gzip data is damaged or cut short", fault);
        }
    }

    /// <summary>
    /// Replays the two bytes that were read to recognise gzip. GZipStream takes a cut-off file for a complete one, so
    /// gzip data is followed by one padding byte: a finished decoder stops at it, and an unfinished one asks for more.
    /// </summary>
    private sealed class RawStream : Stream
    {
        private readonly Stream inner;
        private readonly byte[] head = new byte[2];
        private readonly int headLength;
        private long position;
        private bool padded;

        public RawStream(Stream inner)
        {
            this.inner = inner;
            headLength = inner.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        }

        public bool IsGzip => head is [0x1F, 0x8B];

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => position; set => throw new NotSupportedException(); }

        public override int Read(Span<byte> buffer)
        {
            if (position < headLength)
            {
                buffer[0] = head[position++];
                return 1;
            }

            var count = inner.Read(buffer);
            position += count;
            if (count > 0 || !IsGzip)
                return count;
            if (padded)
                throw new EndOfStreamException();
            padded = true;
            buffer[0] = 0;
            return 1;
        }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
