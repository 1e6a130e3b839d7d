using System.Runtime.CompilerServices;

namespace Boxstep.Tests;

/// <summary>The checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(ThisFile(), "..", "..", relative));

    private static string ThisFile([CallerFilePath] string path = "") => path;
}
