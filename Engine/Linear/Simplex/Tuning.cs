namespace Boxstep;

internal static class Tuning
{
    public static readonly bool A = Get("A", 0) > 0;
    public static readonly bool B = Get("B", 1) > 0;

    public static readonly bool C = Get("C", 0) > 0;
    public static readonly bool D = Get("D", 0) > 0;
    public static readonly bool E = Get("E", 0) > 0;
    public static readonly bool Log = Get("LOG", 0) > 0;

    public static double Get(string name, double fallback) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } text
            ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture)
            : fallback;
}
