namespace Boxstep;

/// <summary>The distance functions of TSPLIB 95 (Reinelt), each of which gives a whole number.</summary>
internal static class TsplibDistance
{
    /// <summary>The function that an EDGE_WEIGHT_TYPE names; null if there is none.</summary>
    public static Func<Point, Point, double>? Named(string type) => type switch
    {
        "EUC_2D" or "EUC_3D" => (a, b) => Nearest(Math.Sqrt(Squared(a, b))),
        "CEIL_2D" => (a, b) => Math.Ceiling(Math.Sqrt(Squared(a, b))),
        "MAN_2D" or "MAN_3D" => (a, b) => Nearest(Math.Abs(a.X - b.X) + Math.Abs(a.Y - b.Y) + Math.Abs(a.Z - b.Z)),
        "MAX_2D" or "MAX_3D" =>
            (a, b) => Nearest(Math.Max(Math.Max(Math.Abs(a.X - b.X), Math.Abs(a.Y - b.Y)), Math.Abs(a.Z - b.Z))),
        "ATT" => (a, b) => Math.Ceiling(Math.Sqrt(Squared(a, b) / 10)),
        "GEO" => Geographical,
        _ => null,
    };

    private static double Nearest(double value) => Math.Floor(value + 0.5);

    private static double Squared(Point a, Point b) =>
        (a.X - b.X) * (a.X - b.X) + (a.Y - b.Y) * (a.Y - b.Y) + (a.Z - b.Z) * (a.Z - b.Z);

    // X is the latitude and Y the longitude. The radius and the short value of pi are part of the definition.
    private static double Geographical(Point a, Point b)
    {
        const double Radius = 6378.388;
        var q1 = Math.Cos(Radians(a.Y) - Radians(b.Y));
        var q2 = Math.Cos(Radians(a.X) - Radians(b.X));
        var q3 = Math.Cos(Radians(a.X) + Radians(b.X));
        return Math.Floor(Radius * Math.Acos(Math.Clamp(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1, 1)) + 1);
    }

    // 38.24 is 38 degrees and 24 minutes.
    private static double Radians(double angle) =>
        3.141592 * (Math.Truncate(angle) + 5 * (angle - Math.Truncate(angle)) / 3) / 180;

    internal readonly record struct Point(double X, double Y, double Z);
}
