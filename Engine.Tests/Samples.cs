namespace Boxstep.Tests;

/// <summary>The files under docs/samples.</summary>
internal static class Samples
{
    public static string PathOf(string name) => Repository.PathOf($"docs/samples/{name}");
}
