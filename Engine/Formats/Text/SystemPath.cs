namespace Boxstep;

/// <summary>
/// Follows a path as the operating system does. The file classes of .NET drop <c>folder/..</c> as text, but on Unix it
/// is the parent of wherever <c>folder</c> leads. Windows drops it as text too.
/// </summary>
internal static class SystemPath
{
    /// <summary>The limit of Linux, beyond which links are taken to form a loop.</summary>
    private const int MostLinks = 40;

    /// <summary>
    /// A path that .NET opens as the system would open this one. Links after the last <c>..</c> are left for the system
    /// to follow, since some, such as <c>/dev/stdin</c>, lead to a pipe that has no path.
    /// </summary>
    public static string ToOpen(string path)
    {
        var parts = path.Split('/');
        var rest = Array.LastIndexOf(parts, "..") + 1;
        return rest == 0 || OperatingSystem.IsWindows()
            ? path
            : Path.Join(Resolve(string.Join('/', parts[..rest])), string.Join('/', parts[rest..]));
    }

    /// <summary>The full path, free of links, of the file that a path leads to. That file need not exist.</summary>
    /// <exception cref="IOException">A folder on the way does not exist, or the links form a loop.</exception>
    public static string Resolve(string path)
    {
        var ahead = new Stack<string>();
        var reached = Follow(path, Path.IsPathFullyQualified(path) ? "" : Directory.GetCurrentDirectory(), ahead);
        for (var links = 0; ahead.TryPop(out var part);)
        {
            if (!Directory.Exists(reached))
                throw new DirectoryNotFoundException($"{path}: its folder does not exist");
            var next = Path.GetFullPath(Path.Join(reached, part));
            if (new FileInfo(next).LinkTarget is not { } target)
                reached = next;
            else if (++links <= MostLinks)
                reached = Follow(target, reached, ahead);
            else
                throw new IOException($"{path}: its links form a loop");
        }
        return reached;
    }

    /// <summary>Puts a path's parts before those that are still ahead, and returns the folder it starts from.</summary>
    private static string Follow(string path, string folder, Stack<string> ahead)
    {
        if (OperatingSystem.IsWindows())
            path = Path.GetFullPath(Path.Combine(folder, path));
        var root = Path.GetPathRoot(path) ?? "";
        var parts = path[root.Length..].Split(Path.DirectorySeparatorChar);
        for (var k = parts.Length - 1; k >= 0; k--)
            ahead.Push(parts[k]);
        return root.Length > 0 ? root : folder;
    }
}
