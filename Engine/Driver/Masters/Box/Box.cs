namespace Boxstep;

/// <summary>The points within reach of a centre that also satisfy the bounds on y.</summary>
internal sealed class Box(BoxstepProblem problem, CoordinateScales scales)
{
    private readonly double[] origin = new double[problem.Dimension];

    public double[] Center { get; } = new double[problem.Dimension];

    /// <summary>The value at the centre; -∞ until a point of Y is known.</summary>
    public double CenterValue { get; private set; } = double.NegativeInfinity;

    /// <summary>The paper's β. Coordinate i reaches this times its scale.</summary>
    public double Size { get; private set; }

    public double[] Lower { get; } = new double[problem.Dimension];

    public double[] Upper { get; } = new double[problem.Dimension];

    /// <summary>Whether the box reaches every finite bound, so that its size counts only where there is none.</summary>
    public bool CoversBounds { get; set; }

    /// <summary>The largest coordinate of the centre, in units of the scales.</summary>
    public double Extent => scales.Distance(origin, Center);

    public void MoveTo(ReadOnlySpan<double> center, double value)
    {
        center.CopyTo(Center);
        CenterValue = value;
        Resize(Size);
    }

    public void Resize(double size)
    {
        Size = size;
        for (var i = 0; i < Center.Length; i++)
        {
            var (lower, upper, reach) = (problem.Lower[i], problem.Upper[i], size * scales[i]);
            Lower[i] = CoversBounds && double.IsFinite(lower) ? lower : Math.Max(lower, Center[i] - reach);
            Upper[i] = CoversBounds && double.IsFinite(upper) ? upper : Math.Min(upper, Center[i] + reach);
        }
    }

    /// <summary>Whether a point lies on a wall that is not a bound on y.</summary>
    public bool HasOnWall(ReadOnlySpan<double> point)
    {
        for (var i = 0; i < Center.Length; i++)
        {
            var isOnLowerWall = point[i] <= Lower[i] && Lower[i] > problem.Lower[i];
            var isOnUpperWall = point[i] >= Upper[i] && Upper[i] < problem.Upper[i];
            if (isOnLowerWall || isOnUpperWall)
                return true;
        }
        return false;
    }
}
