namespace Boxstep;

/// <summary>
/// Where a reader gets its text: a file, a stream or a <see cref="TextReader"/>. A string converts to the file of
/// that path. Files and streams may be gzipped, and in UTF-8, UTF-16, UTF-32 or Windows-1252; for another code page,
/// pass a <see cref="StreamReader"/>. A stream or reader is left open.
/// </summary>
public sealed class TextSource
{
    /// <summary>The file at <paramref name="path"/>, which is opened when it is read.</summary>
    public TextSource(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        Name = path;
    }

    /// <summary>The rest of a stream, which messages call <paramref name="name"/>.</summary>
    public TextSource(Stream stream, string name)
        : this(name) => Stream = stream ?? throw new ArgumentNullException(nameof(stream));

    /// <summary>The rest of a reader's text, which messages call <paramref name="name"/>.</summary>
    public TextSource(TextReader reader, string name)
        : this(name) => Reader = reader ?? throw new ArgumentNullException(nameof(reader));

    /// <summary>The path, or the name for messages.</summary>
    public string Name { get; }

    /// <summary>
    /// Told, as <c>file:line: text</c>, of what was read but may not be what the author meant, such as integer
    /// variables that were relaxed.
    /// </summary>
    public Action<string>? OnWarning { get; init; }

    internal TextReader? Reader { get; }

    internal Stream? Stream { get; }

    /// <summary>The file at <paramref name="path"/>.</summary>
    public static implicit operator TextSource(string path) => new(path);
}
