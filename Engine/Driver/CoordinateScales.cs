namespace Boxstep;

/// <summary>
/// The unit of each coordinate, by which boxes and steps are stretched. Unless the caller has set scales or a size,
/// they are learnt: a coordinate whose slopes are a thousand times the others' moves a thousandth as far.
/// </summary>
internal sealed class CoordinateScales(BoxstepProblem problem)
{
    /// <summary>Scaled slopes that differ by less than this factor are taken to have the same unit.</summary>
    private const double SameUnit = 16;

    /// <summary>
    /// The scales settle after so many points, since each change costs the proximal master its factor.
    /// </summary>
    private const int PointsToLearnFrom = 100;

    /// <summary>At fewer points, a slope may be small by chance.</summary>
    private const int FewestPoints = 10;

    /// <summary>
    /// Chance explains this variance of the slopes' binary logarithms. A normal sample has half of it.
    /// </summary>
    private const double VarianceByChance = 5;

    private const double LargestScale = 1e6;

    private readonly double[] squares = new double[problem.Dimension];
    private readonly double[] counts = new double[problem.Dimension];
    private readonly double[] sizes = new double[problem.Dimension];
    private bool areLearnt;
    private double valueScale = 1;
    private int points;

    public double[] Values { get; } = [.. problem.Scales];

    public double this[int coordinate] => Values[coordinate];

    /// <summary>Gets ready for a solve. What has been learnt stays for as long as the cuts do.</summary>
    public void Begin(BoxstepOptions options)
    {
        (var wereLearnt, valueScale) = (areLearnt, options.ValueScale);
        areLearnt = !problem.HasScales && (options.FixedBox ?? options.InitialBox) is null;
        if (!(areLearnt && wereLearnt))
            problem.Scales.CopyTo(Values, 0);
    }

    /// <summary>These scales for a problem that has got more coordinates, which have yet to be learnt.</summary>
    public CoordinateScales Grown()
    {
        var grown = new CoordinateScales(problem) { areLearnt = areLearnt, valueScale = valueScale };
        squares.CopyTo(grown.squares, 0);
        counts.CopyTo(grown.counts, 0);
        Values.CopyTo(grown.Values, 0);
        return grown;
    }

    /// <summary>Takes in the slopes of the supports at a feasible point.</summary>
    public void Learn(Evaluation evaluation)
    {
        if (!areLearnt || !evaluation.IsFeasible || points == PointsToLearnFrom)
            return;
        points++;
        for (var k = 0; k < problem.ComponentCount; k++)
        {
            var support = evaluation.SupportOf(k);
            for (var e = 0; e < support.Slope.Length; e++)
            {
                var (i, slope) = (support.Coordinates[e], problem.Weights[k] * support.Slope[e]);
                (squares[i], counts[i]) = (squares[i] + slope * slope, counts[i] + Branchless.Count(slope != 0));
            }
        }

        Rescale();
    }

    /// <summary>The size of the least box around one point that holds another.</summary>
    public double Distance(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        var distance = 0.0;
        for (var i = 0; i < Values.Length; i++)
            distance = Math.Max(distance, Math.Abs(to[i] - from[i]) / Values[i]);
        return distance;
    }

    /// <summary>Gives all coordinates the same root mean square of scaled slopes, if those differ much.</summary>
    private void Rescale()
    {
        for (var i = 0; i < sizes.Length; i++)
            sizes[i] = counts[i] > 0 ? Math.Sqrt(squares[i] / counts[i]) : Math.Abs(problem.Linear[i]);

        // A slope that is only rounding error must not be magnified until it carries y away.
        var noise = DriverTolerances.SameNumber * Math.Max(valueScale, VectorKernels.MaxMagnitude(sizes));
        var (sum, squared, known, least, most) = (0.0, 0.0, 0, double.PositiveInfinity, 0.0);
        for (var i = 0; i < sizes.Length; i++)
        {
            sizes[i] = sizes[i] > noise ? sizes[i] : 0;
            if (!double.IsNormal(sizes[i]))
                continue;
            var logarithm = Math.ILogB(sizes[i]) + 0.5;
            (sum, squared, known) = (sum + logarithm, squared + logarithm * logarithm, known + 1);
            (least, most) = (Math.Min(least, sizes[i] * Values[i]), Math.Max(most, sizes[i] * Values[i]));
        }

        var (mean, variance) = (sum / known, squared / known - sum * sum / known / known);
        if (most <= SameUnit * least || (points < FewestPoints && variance < VarianceByChance))
            return;

        // The scales keep their geometric mean, so that the length of a step keeps its meaning.
        var usual = Math.Pow(2, mean);
        for (var i = 0; i < sizes.Length; i++)
            Values[i] = double.IsNormal(sizes[i]) ? Math.Clamp(usual / sizes[i], 1 / LargestScale, LargestScale) : 1;
    }
}
