using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>The checks that options share. Each returns its value, or throws under the option's name.</summary>
internal static class OptionCheck
{
    public static TimeSpan? Limit(TimeSpan? value, [CallerMemberName] string name = "") =>
        value < TimeSpan.Zero ? throw new ArgumentOutOfRangeException(name, value, "It cannot be negative.") : value;

    public static long? Limit(long? value, long least, [CallerMemberName] string name = "") =>
        value < least ? throw new ArgumentOutOfRangeException(name, value, $"It must be at least {least}.") : value;

    public static double AtLeast(double least, double value, [CallerMemberName] string name = "") =>
        value >= least ? value : throw new ArgumentOutOfRangeException(name, value, "It is too small, or NaN.");

    public static T Defined<T>(T value, [CallerMemberName] string name = "")
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(name, value, "There is no such choice.");
}
