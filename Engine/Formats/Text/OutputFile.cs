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
    public static void WriteText(string path, Action<TextWriter> write, OutputHost host = default) => Write(
        path,
        stream =>
        {
            using var writer = new InvariantWriter(stream) { NewLine = "\n" };
            write(writer);
        },
        host);

    public static void Write(string path, Action<Stream> write, OutputHost host = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var content = IsGzip(path) ? stream => WriteGzip(stream, write) : write;
        using (var existing = OpenExisting(path))
        {
            // A pipe or a device must not be replaced. They look empty, and an empty file has nothing to lose.
            if (existing is { CanSeek: false } or { Length: 0 })
            {
                WriteInPlace(existing, content, host);
                return;
            }
        }
        Replace(SystemPath.Resolve(path), content, host);
    }

    /// <summary>Throws what a write would throw before its first byte, and changes nothing.</summary>
    public static void CheckWritable(string path)
    {
        var target = new FileInfo(SystemPath.Resolve(path));
        if (target is { Exists: true, Length: 0 })
        {
            // It may be a named pipe, whose reader would take a trial for the whole output.
            if (target.IsReadOnly && !Environment.IsPrivilegedProcess)
                throw new UnauthorizedAccessException($"Access to the path '{path}' is denied.");
            return;
        }

        using var existing = OpenExisting(path);
        if (existing is { CanSeek: false })
            return;
        using var draft = new DraftFile(target.FullName);
        draft.Create().Dispose();
        if (existing is not null && !MayReplace(target.FullName, target.DirectoryName!))
            throw new UnauthorizedAccessException($"Only its owner may replace '{path}'.");
    }

    private static bool IsGzip(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    private static void WriteGzip(Stream stream, Action<Stream> write)
    {
        using var gzip = new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true);
        write(gzip);
    }

    /// <summary>
    /// In a sticky folder such as <c>/tmp</c>, only the owner of a file or of the folder may replace the file. Only an
    /// owner may set a mode, so setting the present one tells.
    /// </summary>
    private static bool MayReplace(string file, string folder)
    {
        if (OperatingSystem.IsWindows() || !File.GetUnixFileMode(folder).HasFlag(UnixFileMode.StickyBit))
            return true;
        foreach (var path in new[] { file, folder })
        {
            try
            {
                File.SetUnixFileMode(path, File.GetUnixFileMode(path));
                return true;
            }
            catch (UnauthorizedAccessException)
            {
                // It is another user's.
            }
        }
        return false;
    }

    private static FileStream? OpenExisting(string path)
    {
        try
        {
            return new(SystemPath.ToOpen(path), FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    private static void WriteInPlace(FileStream file, Action<Stream> write, OutputHost host)
    {
        using var stream = new OutputStream(file);
        using var undo = host.Ending.Register(stream.Abandon);
        try
        {
            write(stream);
        }
        catch
        {
            stream.Abandon();
            throw;
        }
    }

    private static void Replace(string target, Action<Stream> write, OutputHost host)
    {
        using var draft = new DraftFile(target);
        using var undo = host.Ending.Register(draft.Dispose);
        using (var file = draft.Create())
        {
            using var stream = new OutputStream(file);
            write(stream);
            file.Flush(flushToDisk: true);
        }
        draft.Commit(host.CopyAccess);
    }

    // Encoding.Default is UTF-8 without a byte-order mark, and replaces a broken surrogate instead of throwing.
    private sealed class InvariantWriter(Stream stream)
        : StreamWriter(stream, Encoding.Default, bufferSize: 1 << 14, leaveOpen: true)
    {
        public override IFormatProvider FormatProvider => CultureInfo.InvariantCulture;
    }
}
