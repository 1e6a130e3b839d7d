namespace Boxstep;

/// <summary>
/// Minimise a sum of convex functions, or maximise a sum of concave ones, subject to bounds, linear rows and convex
/// constraints. The functions need not be smooth. At first the objective is zero and every coordinate is free.
/// </summary>
/// <remarks>It may be edited between solves. A call that throws leaves it unchanged.</remarks>
public sealed class ConvexProgram
{
    /// <summary>
    /// The share by which rows and tangents give way under the strict tolerances, so that limits which are met exactly
    /// in decimals can be met in doubles.
    /// </summary>
    internal const double StrictSlack = 2e-15;

    /// <summary>A program over points with that many coordinates.</summary>
    public ConvexProgram(int dimension, Sense sense = Sense.Minimize)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(dimension);
        Sense = Enum.IsDefined(sense) ? sense : throw new ArgumentOutOfRangeException(nameof(sense));
        Region = new BoxstepProblem(dimension, 0);
    }

    /// <summary>The number of coordinates of a point.</summary>
    public int Dimension => Region.Dimension;

    /// <summary>Whether the objective is convex and minimised, or concave and maximised.</summary>
    public Sense Sense { get; }

    internal List<SubgradientFunction> Terms { get; } = [];

    internal List<SubgradientFunction> Constraints { get; } = [];

    internal BoxstepProblem Region { get; }

    internal List<(double Lower, double Upper, int[] Coordinates, double[] Coefficients)> Rows { get; } = [];

    /// <summary>
    /// Adds a function to the objective. It is called only at feasible points. Each term is modelled on its own, so a
    /// sum converges faster term by term than as one function.
    /// </summary>
    public void AddTerm(SubgradientFunction term) => Terms.Add(term ?? throw new ArgumentNullException(nameof(term)));

    /// <summary>
    /// Requires a convex function to be at most 0, whichever the sense. It is called at points within the bounds and
    /// the rows.
    /// </summary>
    public void AddConstraint(SubgradientFunction function) =>
        Constraints.Add(function ?? throw new ArgumentNullException(nameof(function)));

    /// <summary>Bounds one coordinate. Bounds that cross make the program infeasible.</summary>
    public void SetBounds(int coordinate, double lower, double upper) => Region.SetBounds(coordinate, lower, upper);

    /// <summary>Adds the row lower ≤ coefficients·point ≤ upper, with one coefficient for each coordinate.</summary>
    public void AddRow(double lower, double upper, ReadOnlySpan<double> coefficients)
    {
        double[] dense = [.. coefficients];
        if (dense.Length != Dimension)
            throw new ArgumentException($"There must be {Dimension} coefficients.", nameof(coefficients));
        int[] coordinates = [.. Enumerable.Range(0, Dimension).Where(i => dense[i] != 0)];
        AddRow(lower, upper, coordinates, Array.ConvertAll(coordinates, i => dense[i]));
    }

    /// <summary>Adds the row lower ≤ coefficients·point ≤ upper, with sparse coefficients.</summary>
    public void AddRow(double lower, double upper, ReadOnlySpan<int> coordinates, ReadOnlySpan<double> coefficients)
    {
        Region.AddRow(lower, upper, coordinates, coefficients);
        Rows.Add((lower, upper, [.. coordinates], [.. coefficients]));
    }

    /// <summary>A driver for an oracle, over this program's bounds and rows.</summary>
    internal BoxstepDriver DriverFor(IOracle oracle, BoxstepOptions options)
    {
        var driver = new BoxstepDriver(oracle, options);
        for (var i = 0; i < Dimension; i++)
            driver.Problem.SetBounds(i, Region.Lower[i], Region.Upper[i]);
        foreach (var (lower, upper, coordinates, coefficients) in Rows)
            driver.Problem.AddRow(lower - Slack(lower), upper + Slack(upper), coordinates, coefficients);
        return driver;

        double Slack(double limit) =>
            options.StartsStrict && double.IsFinite(limit) ? StrictSlack * Math.Abs(limit) : 0;
    }
}
