using System.Globalization;

namespace Boxstep;

/// <summary>
/// Calls the caller's functions, and refuses an answer that is not finite by naming its function and point.
/// </summary>
internal sealed class CheckedFunctions(string noun, SubgradientFunction[] functions, int dimension)
{
    public int Count => functions.Length;

    /// <summary>The subgradient from the last call.</summary>
    public double[] Slope { get; } = new double[dimension];

    /// <summary>The size of the steepest slope in each coordinate, over all calls.</summary>
    public double[] Steepest { get; } = new double[dimension];

    /// <summary>The size of each function's steepest slope, over all calls.</summary>
    public double[] SteepestByFunction { get; } = new double[functions.Length];

    public double Call(int index, ReadOnlySpan<double> point)
    {
        Array.Clear(Slope);
        var value = functions[index](point, Slope);
        if (double.IsFinite(value) && VectorKernels.MaxMagnitude(Slope) is var steepest && double.IsFinite(steepest))
        {
            SteepestByFunction[index] = Math.Max(SteepestByFunction[index], steepest);
            foreach (var i in new NonzeroIndices(Slope))
                Steepest[i] = Math.Max(Steepest[i], Math.Abs(Slope[i]));
            return value;
        }

        const int Shown = 8;
        var coordinates = point[..Math.Min(Shown, point.Length)].ToArray()
            .Select(y => y.ToString(CultureInfo.InvariantCulture));
        throw new InvalidOperationException(
            $"The {(double.IsFinite(value) ? "subgradient" : "value")} of {noun} {index} is NaN or infinite at " +
            $"({string.Join(", ", coordinates)}{(point.Length > Shown ? ", ..." : "")}). " +
            "Set bounds that keep the point inside the function's domain.");
    }
}
