namespace Boxstep;

/// <summary>Shows a point of a <see cref="ConvexProgram"/> to the <see cref="OptimalityCheck"/>.</summary>
internal static class ConvexCheck
{
    /// <param name="program">Has the bounds and rows.</param>
    /// <param name="point">The point.</param>
    /// <param name="slopes">The steepest slope of the objective in each coordinate, which stands in for a cost.</param>
    /// <param name="constraints">The convex constraints.</param>
    /// <param name="unit">The size below which an objective counts as zero.</param>
    /// <returns>The check, still without the objective and the bound.</returns>
    public static OptimalityCheck Show(
        ConvexProgram program, double[] point, double[] slopes, CheckedFunctions constraints, double unit)
    {
        var feasibility = 2 * DriverTolerances.Feasibility * Math.Max(1, point.Sum(Math.Abs));
        var check = new OptimalityCheck(unit, VectorKernels.MaxMagnitude(point), feasibility);

        // The variables are the moves away from the point.
        for (var i = 0; i < point.Length; i++)
            check.AddValue(slopes[i], 0, program.Region.Lower[i] - point[i], program.Region.Upper[i] - point[i]);
        foreach (var (lower, upper, coordinates, coefficients) in program.Rows)
        {
            var (activity, size) = (default(CompensatedSum), 0.0);
            foreach (var (i, coefficient) in coordinates.Zip(coefficients))
            {
                activity.AddProduct(coefficient, point[i]);
                size += Math.Abs(coefficient * point[i]);
            }
            AddDistance(ref check, Math.Max(-activity.Minus(lower), activity.Minus(upper)), size, coefficients);
        }
        for (var c = 0; c < constraints.Count; c++)
        {
            var violation = constraints.Call(c, point);
            var size = point.Zip(constraints.Slope, (coordinate, slope) => Math.Abs(slope * coordinate)).Sum();
            AddDistance(ref check, violation, size, constraints.Slope);
        }
        return check;
    }

    /// <summary>A violation counts in units of the largest coefficient, so that the row's own do not matter.</summary>
    private static void AddDistance(ref OptimalityCheck check, double violation, double size, double[] coefficients)
    {
        var scale = VectorKernels.MaxMagnitude(coefficients) is > 0 and var largest ? largest : 1;
        check.AddViolation(violation / scale, size / scale, price: 0, largestEntry: 1);
    }
}
