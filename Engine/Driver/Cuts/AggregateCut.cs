namespace Boxstep;

/// <summary>
/// The cuts added up with their weights: one affine function, F + G·y, that lies on or above the function all over
/// Y. Its maximum over the bounds on y is the proved bound. It is computed from the cuts themselves, so it holds
/// whatever the simplex method's tolerances let through.
/// </summary>
internal sealed class AggregateCut(BoxstepProblem problem, CoordinateScales scales, Precision precision)
{
    /// <summary>How much of a large term of a feasibility cut counts in the magnitude. See <see cref="Add"/>.</summary>
    private const double CancellingShare = 1e-5;

    /// <summary>Slopes have cancelled well if this share of them is left.</summary>
    private const double WellCancelled = 1e-4;

    /// <summary>A slope matters if, along a move as long as y, it would change the value by this share.</summary>
    private const double SignificantChange = 1e-7;

    private readonly double[] slope = new double[problem.Dimension];
    private readonly double[] magnitude = new double[problem.Dimension];

    /// <summary>A slope below this is zero, whatever its terms.</summary>
    private readonly double[] least = new double[problem.Dimension];
    private double constant;
    private double constantMagnitude;
    private double heaviest;

    /// <summary>The size below which a value counts as zero.</summary>
    public double ValueScale { get; set; } = 1;

    public ReadOnlySpan<double> Slope => slope;

    /// <summary>Starts from a multiple of the linear part of v, and a further constant.</summary>
    public void Reset(double multiple, double further)
    {
        constant = multiple * problem.Constant + further;
        (constantMagnitude, heaviest) = (Math.Abs(constant), 0);
        Array.Fill(least, precision.SameNumber * ValueScale);
        for (var i = 0; i < slope.Length; i++)
        {
            slope[i] = multiple * problem.Linear[i];
            magnitude[i] = Math.Abs(slope[i]);
        }
    }

    /// <param name="cuts">The cuts and their weights.</param>
    /// <param name="mayCancel">
    /// Whether feasibility cuts may be nearly opposite. Their weights can then be so large that a tolerance in
    /// proportion to them would hide the slope of the function, so they count for little more than their rounding.
    /// </param>
    public void Add(ReadOnlySpan<WeightedCut> cuts, bool mayCancel = false)
    {
        foreach (var (cut, weight) in cuts)
        {
            if (weight == 0)
                continue;
            heaviest = Math.Max(heaviest, Math.Abs(weight));
            var multiple = cut.Sign * weight;
            constant += multiple * cut.Constant;
            constantMagnitude += Math.Abs(multiple * cut.Constant);
            var isCapped = mayCancel && cut.Component == Cut.Feasibility;
            var coordinates = cut.Coordinates;
            var entries = cut.Slope;
            for (var e = 0; e < coordinates.Length; e++)
            {
                slope[coordinates[e]] += multiple * entries[e];
                var size = Math.Abs(multiple * entries[e]);
                magnitude[coordinates[e]] += isCapped ? Math.Min(size, 1 + CancellingShare * size) : size;
            }
        }
    }

    /// <summary>
    /// Steep cuts may cancel to a slope that is tiny beside them, and yet matters. Where a wall or a bound holds the
    /// point back, such a slope is no error of the simplex method, so only rounding can excuse it. And far from the
    /// origin, even a slope that is tiny in itself matters.
    /// </summary>
    public void TightenAtWalls(ReadOnlySpan<double> point, Box box)
    {
        var (change, extent) = (SignificantChangeAt(point), box.Extent is > 0 and var size ? size : 1);
        for (var i = 0; i < slope.Length; i++)
            Tighten(i, point[i], change, extent, isHeldBack: point[i] == box.Lower[i] || point[i] == box.Upper[i]);
    }

    /// <summary>
    /// The same for a proximal step, whose quadratic term holds back every coordinate. But near a smooth maximum all
    /// slopes are small, and so are the terms of their sum. What is left after they have cancelled well is zero, if
    /// along a move as long as y it would be lost in the rounding of the value.
    /// </summary>
    /// <param name="point">The centre.</param>
    /// <param name="extent">Its largest coordinate in units of the scales, and at least 1.</param>
    public void TightenEverywhere(ReadOnlySpan<double> point, double extent)
    {
        var (change, lost) = (SignificantChangeAt(point), precision.SameNumber * Math.Abs(ValueAt(point)) / extent);
        for (var i = 0; i < slope.Length; i++)
        {
            var cancelled = Math.Min(lost / scales[i], WellCancelled * magnitude[i]);
            Tighten(i, point[i], change, extent, isHeldBack: true);
            least[i] = Math.Max(least[i], cancelled);
        }
    }

    /// <summary>A ray has no length of its own, so small weights must not make its slopes pass for zero.</summary>
    public void ScaleToRay() => Array.Fill(least, DriverTolerances.SameNumber * Math.Min(1, heaviest));

    /// <summary>+1 or -1 for the way in which the sum rises along a coordinate; 0 where the slopes balance.</summary>
    public int SlopeSign(int i)
    {
        var tolerance = precision.Balance * magnitude[i] + least[i];
        return Math.Abs(slope[i]) <= tolerance ? 0 : Math.Sign(slope[i]);
    }

    public double ValueAt(ReadOnlySpan<double> point)
    {
        var sum = constant;
        for (var i = 0; i < slope.Length; i++)
            sum += slope[i] * point[i];
        return sum;
    }

    /// <summary>Whether the sum is negative all over the bounds on y, beyond rounding error.</summary>
    public bool IsNegativeThroughout(ReadOnlySpan<double> point)
    {
        var size = constantMagnitude;
        for (var i = 0; i < slope.Length; i++)
        {
            var highest = SlopeSign(i) switch { > 0 => problem.Upper[i], < 0 => problem.Lower[i], _ => point[i] };
            size += magnitude[i] * Math.Abs(highest);
        }
        return ValueAt(point) + RiseFrom(point) < -DriverTolerances.Balance * size;
    }

    /// <summary>
    /// What <see cref="OptimalityCheck"/> makes of the sum's errors: its rounding, and each slope that counts as zero,
    /// over a move as long as the extent. It is 0 if that is lost in the rounding of the value.
    /// </summary>
    public double ErrorAt(ReadOnlySpan<double> point, double extent)
    {
        var check = new OptimalityCheck(ValueScale, extent > 0 ? extent : 1, feasibility: 0);
        var size = constantMagnitude;
        for (var i = 0; i < slope.Length; i++)
        {
            size += magnitude[i] * Math.Abs(point[i]);
            if (slope[i] != 0 && SlopeSign(i) == 0 && scales[i] is var scale)
            {
                check.AddReducedCost(
                    -slope[i] * scale, point[i] / scale, problem.Lower[i] / scale, problem.Upper[i] / scale,
                    rounding: double.PositiveInfinity);
            }
        }

        check.AddConstant(ValueAt(point));
        check.AddError(DriverTolerances.SumError * size);
        return check.Passes(DriverTolerances.SameNumber) ? 0 : check.Error;
    }

    /// <summary>How much the sum can rise from a point, within the bounds on y.</summary>
    public double RiseFrom(ReadOnlySpan<double> point)
    {
        var rise = 0.0;
        for (var i = 0; i < slope.Length; i++)
        {
            if (SlopeSign(i) is not 0 and var push)
                rise += slope[i] * ((push > 0 ? problem.Upper[i] : problem.Lower[i]) - point[i]);
        }
        return rise;
    }

    private double SignificantChangeAt(ReadOnlySpan<double> point) =>
        SignificantChange * Math.Max(ValueScale, Math.Abs(ValueAt(point)));

    private void Tighten(int i, double coordinate, double change, double extent, bool isHeldBack)
    {
        least[i] = Math.Min(least[i], change / Math.Abs(coordinate));
        if (isHeldBack)
        {
            var significant = change / extent / precision.Balance;
            magnitude[i] = Math.Min(magnitude[i], significant / scales[i] + CancellingShare * magnitude[i]);
        }
    }
}
