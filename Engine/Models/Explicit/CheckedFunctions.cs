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

    public double Call(int index, ReadOnlySpan<double> point)
    {
        Array.Clear(Slope);
        var value = functions[index](point, Slope);
        if (double.IsFinite(value) && double.IsFinite(VectorKernels.MaxMagnitude(Slope)))
            return value;

        const int Shown = 8;
        var coordinates = point[..Math.Min(Shown, point.Length)].ToArray()
            .Select(y => y.ToString(CultureInfo.InvariantCulture));
        throw new InvalidOperationException(
            $"The {(double.IsFinite(value) ? "subgradient" : "value")} of {noun} {index} is NaN or infinite at " +
            $"({string.Join(", ", coordinates)}{(point.Length > Shown ? ", ..." : "")}). " +
            "Set bounds that keep the point inside the function's domain.");
    }
}
