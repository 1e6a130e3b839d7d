namespace Boxstep;

internal static class Tune
{
    public static readonly bool Log = Environment.GetEnvironmentVariable("T_LOG") is not null;
    static readonly long T0 = System.Diagnostics.Stopwatch.GetTimestamp();
    public static double Get(string name, double value) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text) : value;
    public static readonly double Get2 = Get("CHILD", 0);
    public static void Say(string text) => Console.Error.WriteLine($"{System.Diagnostics.Stopwatch.GetElapsedTime(T0).TotalMilliseconds,9:F1} {text}");
}
