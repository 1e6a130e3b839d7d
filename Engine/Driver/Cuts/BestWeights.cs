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

    /// <summary>Takes a copy of some weights if they are better. Their aggregate cut has a value at a point.</summary>
    public void Offer(ReadOnlySpan<double> newSlope, ReadOnlySpan<double> point, double value, Func<Multipliers> copy)
    {
        var reach = state.HasPoint ? Reach() : 0;
        var newConstant = value - VectorKernels.LongDot(newSlope, point);
        if (!double.IsFinite(newConstant) ||
            (Weights is not null && GapOf(newSlope, newConstant, reach) >= Improvement * GapOf(slope, constant, reach)))
        {
            return;
        }

        (slope, constant, Weights) = (newSlope.ToArray(), newConstant, copy());
    }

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
