namespace Boxstep;

/// <summary>
/// The largest of the convex constraints, φ, as a function to minimise. It remembers the point at which φ was least.
/// Where φ is negative, that point lies strictly inside all of them.
/// </summary>
internal sealed class DeepestPoint(CheckedFunctions constraints) : IOracle
{
    private readonly double[] slope = new double[constraints.Slope.Length];

    public int Dimension => slope.Length;

    public double[] Point { get; } = new double[constraints.Slope.Length];

    /// <summary>φ at <see cref="Point"/>.</summary>
    public double Violation { get; private set; } = double.PositiveInfinity;

    /// <summary>The subgradient of φ from the last call.</summary>
    public ReadOnlySpan<double> Slope => slope;

    /// <summary>φ at a point that satisfies the bounds and the rows.</summary>
    public double ViolationAt(ReadOnlySpan<double> point)
    {
        var largest = double.NegativeInfinity;
        for (var i = 0; i < constraints.Count; i++)
        {
            if (constraints.Call(i, point) is var value && value > largest)
            {
                largest = value;
                constraints.Slope.CopyTo(slope, 0);
            }
        }
        if (largest < Violation)
        {
            Violation = largest;
            point.CopyTo(Point);
        }
        return largest;
    }

    public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts) =>
        cuts.AddSupport(0, ViolationAt(point), slope);
}
