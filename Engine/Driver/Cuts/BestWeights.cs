namespace Boxstep;

/// <summary>
/// The weights that have come nearest to proving a bound. They are compared by what they do prove: the maximum of their
/// aggregate cut over a box around the best point, which reaches as far as that point's mean coordinate.
/// </summary>
internal sealed class BestWeights(BoxstepProblem problem, CoordinateScales scales, SolveState state)
{
    /// <summary>New weights are copied only if they leave less than this share of the old ones' gap.</summary>
    private const double Improvement = 0.8;

    private double[] slope = [];
    private double constant;

    public Multipliers? Weights { get; private set; }

    /// <summary>
    /// Compares the aggregate cut of some weights, given by its slope and its value at a point, with the best. If it is
    /// better, the caller has to <see cref="Take"/> the weights.
    /// </summary>
    public bool Accepts(ReadOnlySpan<double> newSlope, ReadOnlySpan<double> point, double value)
    {
        var reach = state.HasPoint ? Reach() : 0;
        var newConstant = value - VectorKernels.LongDot(newSlope, point);
        if (!double.IsFinite(newConstant) ||
            (Weights is not null && GapOf(newSlope, newConstant, reach) >= Improvement * GapOf(slope, constant, reach)))
        {
            return false;
        }

        (slope, constant) = (newSlope.ToArray(), newConstant);
        return true;
    }

    public void Take(Multipliers weights) => Weights = weights;

    private double Reach()
    {
        var (center, sum) = (state.Point, 0.0);
        for (var i = 0; i < center.Length; i++)
            sum += Math.Abs(center[i]) / scales[i];
        return sum > 0 ? sum / center.Length : 1;
    }

    private double GapOf(ReadOnlySpan<double> slope, double constant, double reach)
    {
        var (center, lower, upper, most) = (state.Point, problem.Lower, problem.Upper, constant);
        for (var i = 0; i < slope.Length; i++)
        {
            var highest = center[i] + Math.CopySign(reach * scales[i], slope[i]);
            most += slope[i] * Branchless.Min(Branchless.Max(highest, lower[i]), upper[i]);
        }

        return most - state.Value;
    }
}
