namespace Boxstep.Cli;

/// <summary>Checks on the names of output files, made before a long solve and not after it.</summary>
internal static class OutputPaths
{
    public static void Check(string? path, string option, params string[] extensions)
    {
        if (path is null)
            return;
        if (!extensions.Contains(OutputFile.FormatExtension(path)))
            throw new UsageException($"{option} {path}: the name must end in {string.Join(" or ", extensions)}");
        if (Directory.Exists(path))
            throw new UsageException($"{option} {path}: this is a folder");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new UsageException($"{option} {path}: its folder does not exist");
    }

    public static void CheckApart(string input, params string?[] outputs)
    {
        foreach (var output in outputs)
        {
            if (output is not null && File.Exists(output) && File.Exists(input) && Target(output) == Target(input))
                throw new UsageException($"{output}: the output would replace the input");
        }
    }

    private static string Target(string path)
    {
        var full = Path.GetFullPath(path);
        var target = File.ResolveLinkTarget(full, returnFinalTarget: true)?.FullName ?? full;
        return OperatingSystem.IsLinux() ? target : target.ToUpperInvariant();
    }
}
