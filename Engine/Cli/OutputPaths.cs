namespace Boxstep.Cli;

/// <summary>Checks the output files of a run, before a long solve and not after it.</summary>
/// <param name="inputs">The files that no output may replace.</param>
internal sealed class OutputPaths(List<string> inputs)
{
    private readonly List<(string Path, string Option)> outputs = [];

    /// <summary>Runs an operation on an output, and names that output in the message if the system refuses.</summary>
    public static void Use(string path, string option, Action operation)
    {
        try
        {
            operation();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            var cause = fault switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "there is no permission to write the file, or to put it in its folder",

                // The system's message ends in a path, which may be that of the temporary file.
                _ => fault.Message.Split(" : '")[0].Replace($"{path}: ", ""),
            };
            throw new UsageException($"{option} {path}: {cause}");
        }
    }

    /// <summary>Keeps the outputs that are added from now on from replacing one more input, if there is one.</summary>
    public void Protect(string? input)
    {
        if (input is not null)
            inputs.Add(input);
    }

    /// <summary>Refuses an output that cannot be written, or that is an input or an earlier output.</summary>
    public void Add(string? path, string option, params string[] extensions)
    {
        if (path is null)
            return;
        if (!extensions.Contains(OutputFile.FormatExtension(path)))
            throw new UsageException($"{option} {path}: the name must end in {string.Join(" or ", extensions)}");
        Use(path, option, () =>
        {
            if (Objection(SystemPath.Resolve(path)) is { } objection)
                throw new UsageException($"{option} {path}: {objection}");
            OutputFile.CheckWritable(path);
        });
        outputs.Add((path, option));
    }

    private string? Objection(string target) =>
        Directory.Exists(target) ? "this is a folder"
        : inputs.Find(input => LeadsTo(input, target)) is { } input ? $"the output would replace the input {input}"
        : outputs.Find(output => LeadsTo(output.Path, target)).Option is { } other ? $"{other} writes the same file"
        : null;

    private static bool LeadsTo(string path, string target)
    {
        try
        {
            var (first, second) = (new FileInfo(SystemPath.Resolve(path)), new FileInfo(target));
            return first.FullName == second.FullName || (AreAlike(first, second) && ShareALock(first, second));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // An input that cannot be reached is reported when it is read.
            return false;
        }
    }

    private static bool AreAlike(FileInfo first, FileInfo second) =>
        first.Exists && second.Exists && first.Length > 0
        && (first.Length, first.LastWriteTimeUtc) == (second.Length, second.LastWriteTimeUtc);

    /// <summary>
    /// Hard links, mounts and folders that ignore letter case give one file several paths. .NET does not tell a file's
    /// identity, but a lock that is taken through one path holds for all.
    /// </summary>
    private static bool ShareALock(FileInfo first, FileInfo second)
    {
        second.OpenRead().Dispose();
        using var exclusive = first.Open(FileMode.Open, FileAccess.Read, FileShare.None);
        try
        {
            second.OpenRead().Dispose();
            return false;
        }
        catch (IOException)
        {
            return true;
        }
    }
}
