using System.Runtime.CompilerServices;

namespace Boxstep.Tests;

/// <summary>The files under docs/samples.</summary>
internal static class Samples
{
    public static string PathOf(string name) => Path.GetFullPath(Path.Combine(Here(), "..", "docs", "samples", name));

    private static string Here([CallerFilePath] string file = "") => Path.GetDirectoryName(file);
}
