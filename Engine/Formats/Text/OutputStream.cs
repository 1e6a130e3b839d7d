namespace Boxstep;

/// <summary>
/// Writes to an unbuffered stream of the system, which it leaves open. Every failure is an <see cref="IOException"/>.
/// </summary>
internal sealed class OutputStream(Stream inner) : Stream
{
    private readonly object gate = new();
    private bool isAbandoned;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Empties the file, from any thread, and makes every later write fail.</summary>
    public void Abandon()
    {
        // What has gone into a pipe cannot be taken back, and a write to one may block.
        if (!inner.CanSeek)
            return;
        lock (gate)
        {
            isAbandoned = true;
            if (inner.Length > 0)
                inner.SetLength(0);
        }
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            lock (gate)
            {
                if (isAbandoned)
                    throw new IOException("the write was abandoned");
                inner.Write(buffer);
            }
        }
        catch (ArgumentOutOfRangeException fault)
        {
            // This is how .NET reports the system's error "file too large".
            throw new IOException("the output exceeds the limit on a file's size", fault);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => inner.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
