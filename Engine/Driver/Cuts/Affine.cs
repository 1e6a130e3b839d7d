namespace Boxstep;

/// <summary>A view of the function sign × (constant + slope·y), whose slope is sparse.</summary>
internal readonly ref struct Affine(
    double sign, double constant, ReadOnlySpan<int> coordinates, ReadOnlySpan<double> slope)
{
    public double Sign { get; } = sign;

    public double Constant { get; } = constant;

    public ReadOnlySpan<int> Coordinates { get; } = coordinates;

    public ReadOnlySpan<double> Slope { get; } = slope;

    public double ValueAt(ReadOnlySpan<double> point) => Sign * (Constant + Dot(Coordinates, Slope, point));

    public double SlopeAlong(ReadOnlySpan<double> direction) => Sign * Dot(Coordinates, Slope, direction);

    /// <summary>The size of the terms of <see cref="ValueAt"/>, to which its rounding error is in proportion.</summary>
    public double MagnitudeAt(ReadOnlySpan<double> point)
    {
        var sum = Math.Abs(Constant);
        for (var e = 0; e < Coordinates.Length; e++)
            sum += Math.Abs(Slope[e] * point[Coordinates[e]]);
        return sum;
    }

    /// <summary>Adds a multiple of the slope to a dense vector.</summary>
    public void AddSlopeTo(Span<double> sum, double multiple)
    {
        multiple *= Sign;
        var coordinates = Coordinates;
        var slope = Slope[..coordinates.Length];
        for (var e = 0; e < coordinates.Length; e++)
            sum[coordinates[e]] += multiple * slope[e];
    }

    /// <summary>Whether the two have the same entries in the same order, up to rounding and noise.</summary>
    public bool HasSlopeOf(Affine other, Precision precision)
    {
        if (!Coordinates.SequenceEqual(other.Coordinates))
            return false;
        var noise = precision.IsStrict ? 0 : DriverTolerances.Noise * VectorKernels.MaxMagnitude(Slope);
        for (var e = 0; e < Slope.Length; e++)
        {
            if (Math.Abs(Slope[e] - other.Slope[e]) > precision.SameNumber * Math.Abs(Slope[e]) + noise)
                return false;
        }
        return true;
    }

    private static double Dot(ReadOnlySpan<int> coordinates, ReadOnlySpan<double> slope, ReadOnlySpan<double> point)
    {
        slope = slope[..coordinates.Length];
        var sum = 0.0;
        for (var e = 0; e < coordinates.Length; e++)
            sum += slope[e] * point[coordinates[e]];
        return sum;
    }
}
