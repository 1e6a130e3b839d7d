namespace Boxstep;

/// <summary>
/// A temporary file beside its target, which it replaces in one step. Disposing of it, from any thread and at any time,
/// leaves no temporary file.
/// </summary>
/// <param name="target">A full path that is free of links.</param>
internal sealed class DraftFile(string target) : IDisposable
{
    private readonly string path = Path.Join(Path.GetDirectoryName(target), $".{Path.GetRandomFileName()}.tmp");
    private readonly object gate = new();
    private bool exists;
    private bool isDisposed;

    /// <summary>Creates the draft. One that replaces a file is private until it takes over the file's mode.</summary>
    public FileStream Create()
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.Delete,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows() && File.Exists(target))
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        lock (gate)
        {
            ThrowIfAbandoned();
            var stream = new FileStream(path, options);
            exists = true;
            return stream;
        }
    }

    /// <summary>Puts the draft, which must be closed, in the target's place.</summary>
    /// <param name="copyAccess">See <see cref="OutputHost.CopyAccess"/>.</param>
    public void Commit(Action<string, string>? copyAccess)
    {
        lock (gate)
        {
            ThrowIfAbandoned();
            if (!File.Exists(target))
            {
                File.Move(path, target, overwrite: true);
            }
            else if (OperatingSystem.IsWindows())
            {
                File.Replace(path, target, destinationBackupFileName: null);
            }
            else
            {
                copyAccess?.Invoke(target, path);
                File.SetUnixFileMode(path, File.GetUnixFileMode(target));
                File.Move(path, target, overwrite: true);
            }
            exists = false;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (exists)
                File.Delete(path);
            (exists, isDisposed) = (false, true);
        }
    }

    private void ThrowIfAbandoned()
    {
        if (isDisposed)
            throw new IOException("the write was abandoned");
    }
}
