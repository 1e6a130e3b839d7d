using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Boxstep;

/// <summary>Writes a file whole or not at all, gzipped if its name ends in <c>.gz</c>.</summary>
internal static class OutputFile
{
    /// <summary>The extension that tells a file's format, in lower case: <c>.mps</c> for <c>A.MPS.gz</c>.</summary>
    public static string FormatExtension(string path) =>
        Path.GetExtension(IsGzip(path) ? path[..^3] : path).ToLowerInvariant();

    /// <summary>Writes UTF-8 with LF line endings, and numbers in the invariant culture.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new InvariantWriter(stream) { NewLine = "\n" };
        write(writer);
    });

    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var content = IsGzip(path) ? stream => WriteGzip(stream, write) : write;
        if (!File.Exists(path))
            Replace(Path.GetFullPath(path), content);
        else if (!TryWriteInPlace(path, content))
            Replace(File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? path, content);
    }

    private static bool IsGzip(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    private static void WriteGzip(Stream stream, Action<Stream> write)
    {
        using var gzip = new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true);
        write(gzip);
    }

    // A pipe or a device must not be replaced by a file. They look empty, and an empty file has nothing to lose.
    private static bool TryWriteInPlace(string path, Action<Stream> write)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (stream.CanSeek && stream.Length > 0)
            return false;

        try
        {
            write(stream);
            return true;
        }
        catch when (stream.CanSeek && stream.Length > 0)
        {
            stream.SetLength(0);
            throw;
        }
    }

    private static void Replace(string path, Action<Stream> write)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path));
        if (!Directory.Exists(folder))
            throw new DirectoryNotFoundException($"Cannot write '{path}': its folder does not exist.");

        var draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(path));
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    // Encoding.Default is UTF-8 without a byte-order mark, and replaces a broken surrogate instead of throwing.
    private sealed class InvariantWriter(Stream stream)
        : StreamWriter(stream, Encoding.Default, bufferSize: 1 << 14, leaveOpen: true)
    {
        public override IFormatProvider FormatProvider => CultureInfo.InvariantCulture;
    }
}
