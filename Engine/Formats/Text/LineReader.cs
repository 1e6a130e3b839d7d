namespace Boxstep;

/// <summary>Splits a source into lines that end in LF, CRLF or CR, in one buffer that grows to the longest.</summary>
internal sealed class LineReader : IDisposable
{
    private readonly TextSource source;
    private readonly FileStream? file;
    private readonly InputDecoder? decoder;
    private char[] buffer = new char[2 * InputDecoder.BlockLength];
    private int lineStart;
    private int lineLength;
    private int next;
    private int filled;
    private bool drained;
    private bool afterReturn;

    public LineReader(TextSource source)
    {
        ArgumentNullException.ThrowIfNull(source);
        this.source = source;
        if (source.Reader is not null)
            return;

        // A spreadsheet keeps the file that it shows open for writing.
        var stream = source.Stream ?? (file = new FileStream(
            SystemPath.ToOpen(source.Name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0));
        decoder = new InputDecoder(stream);
    }

    /// <summary>The current line without its ending; valid until the next <see cref="MoveNext"/>.</summary>
    public ReadOnlySpan<char> Current => buffer.AsSpan(lineStart, lineLength);

    /// <summary>The number of the current line, from 1; after the end, of the last.</summary>
    public int Number { get; private set; }

    public long CharactersRead { get; private set; }

    /// <inheritdoc cref="InputDecoder.FirstGuess"/>
    public char? FirstGuess => decoder?.FirstGuess;

    public bool MoveNext()
    {
        if (afterReturn && (next < filled || Fill()) && buffer[next] == '\n')
            next++;
        afterReturn = false;

        var length = 0;
        while (true)
        {
            var found = buffer.AsSpan(next + length, filled - next - length).IndexOfAny('\n', '\r', '\0');
            length = found < 0 ? filled - next : length + found;
            if (length > InputLimits.LineLength)
                throw Fault($"the line is longer than {InputLimits.LineLength} characters");
            if (found >= 0)
                return Take(length, terminated: true);
            if (!Fill())
                return Take(length, terminated: false);
        }
    }

    public void Dispose()
    {
        decoder?.Dispose();
        file?.Dispose();
    }

    private bool Take(int length, bool terminated)
    {
        (lineStart, lineLength) = (next, length);
        next += length;
        if (terminated)
        {
            if (buffer[next] == '\0')
                throw Fault("the line holds a zero byte, so this is no text file");
            afterReturn = buffer[next++] == '\r';
        }
        else if (length == 0)
        {
            return false;
        }

        if (Number == int.MaxValue - 1)
            throw Fault("the file has too many lines");
        Number++;

        // A byte-order mark starts the file, or any part of files that were joined. DOS ended a file with Ctrl+Z.
        for (; Current is ['\uFEFF' or '\u001A', ..]; lineLength--)
            lineStart++;
        return true;
    }

    private bool Fill()
    {
        if (drained)
            return false;

        if (buffer.Length - filled < InputDecoder.BlockLength)
        {
            var kept = buffer.AsSpan(next, filled - next);
            if (2 * kept.Length > buffer.Length)
                buffer = new char[Math.Min(2 * buffer.Length, InputLimits.LineLength + 2 * InputDecoder.BlockLength)];
            kept.CopyTo(buffer);
            (next, filled) = (0, kept.Length);
        }

        var count = ReadBlock(buffer.AsSpan(filled, InputDecoder.BlockLength));
        filled += count;
        CharactersRead += count;
        drained = count == 0;
        return !drained;
    }

    private int ReadBlock(Span<char> room)
    {
        try
        {
            return decoder?.Read(room) ?? source.Reader!.Read(room);
        }
        catch (InvalidDataException fault)
        {
            throw new InputFormatException(source.Name, 0, fault.Message);
        }
    }

    private InputFormatException Fault(string cause) => new(source.Name, Number + 1, cause);
}
