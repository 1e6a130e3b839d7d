namespace Boxstep;

/// <summary>
/// Shapes the adaptive box so that a step to any wall moves T x equally far, whatever the units of x. A box of the
/// caller's is left as a cube.
/// </summary>
internal static class BendersBox
{
    /// <summary>How much further the box reaches in a column that T lacks, for which the model is exact.</summary>
    private const double UnlinkedReach = 100;

    /// <summary>No column of T counts as shorter than this share of the longest.</summary>
    private const double LeastLength = 1e-6;

    /// <summary>
    /// Sets the problem's scales, and returns the options with a first box of that share of the start.
    /// </summary>
    public static BoxstepOptions Fit(
        BoxstepProblem problem, ScenarioSpace mean, IReadOnlyList<double> start, double share, BoxstepOptions options)
    {
        var squares = new double[start.Count];
        foreach (var i in mean.Layout.LinkingRows)
        {
            foreach (var (j, entry) in mean.Layout.Technology(i, mean.Core))
                squares[j] += entry * entry;
        }

        var longest = Math.Sqrt(VectorKernels.MaxMagnitude(squares));
        var isCube = (options.FixedBox ?? options.InitialBox) is not null || !double.IsNormal(longest);
        var size = 0.0;
        for (var j = 0; j < squares.Length; j++)
        {
            var length = squares[j] > 0 ? Math.Max(Math.Sqrt(squares[j]) / longest, LeastLength) : 1 / UnlinkedReach;
            problem.SetScale(j, isCube ? 1 : 1 / length);
            size = Math.Max(size, length * Math.Abs(start[j]));
        }
        return isCube || size <= DriverTolerances.Feasibility
            ? options
            : options with { InitialBox = share * size };
    }
}
