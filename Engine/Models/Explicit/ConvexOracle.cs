namespace Boxstep;

/// <summary>
/// Reports a support of each term, and the tangent of each violated constraint as a feasibility cut (Kelley, 1960).
/// </summary>
/// <remarks>
/// Tangents lie outside a curved boundary, so the driver's points would be feasible only in the limit. Each is
/// therefore pulled back to the boundary, towards a point inside (Veinott, 1967). That gives a deeper cut, and a
/// feasible point at which the terms have a value.
/// </remarks>
internal sealed class ConvexOracle(
    BoxstepProblem region, CheckedFunctions terms, CheckedFunctions constraints, DeepestPoint deepest) : IOracle
{
    /// <summary>The boundary is found when its bracket is this share of the way back to it.</summary>
    private const double NarrowBracket = 0.01;
    private const int MostSteps = 30;

    /// <summary>Keeps each trial clear of the boundary, on its own side.</summary>
    private const double Nudge = 0.1 * NarrowBracket;

    private readonly double[] asked = new double[deepest.Dimension];
    private readonly double[] anchor = new double[deepest.Dimension];
    private readonly double[] outside = new double[deepest.Dimension];
    private readonly double[] direction = new double[deepest.Dimension];
    private bool wasPulledBack;

    /// <summary>The power of two in whose multiples the driver sees the objective.</summary>
    public required double Unit { get; init; }

    /// <summary>Says how far a point may lie outside a constraint's tangent.</summary>
    public required Precision Precision { get; init; }

    public int Dimension => asked.Length;

    public int ComponentCount => terms.Count;

    /// <summary>One, so that the caller's functions are never called at the same time.</summary>
    public int SubproblemCount => 1;

    public void Prepare(Span<double> point, bool mayImprove)
    {
        wasPulledBack = false;
        if (mayImprove && Precision.IsStrict)
            SnapToBounds(point);
        if (!mayImprove || !(deepest.Violation < 0) || deepest.ViolationAt(point) is not (> 0 and var violation))
            return;

        point.CopyTo(asked);
        deepest.Point.CopyTo(anchor, 0);
        for (var i = 0; i < Dimension; i++)
            direction[i] = asked[i] - anchor[i];
        var (inside, beyond) = BracketBoundary(violation);
        StepBack(inside, point);
        StepBack(beyond, outside);
        wasPulledBack = true;
    }

    public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
    {
        if (wasPulledBack)
        {
            WriteTangents(outside, cuts);
            WriteTangents(asked, cuts);
        }
        else if (WriteTangents(point, cuts))
        {
            return;
        }

        for (var k = 0; k < terms.Count; k++)
        {
            var value = terms.Call(k, point);
            for (var i = 0; Unit != 1 && i < Dimension; i++)
                terms.Slope[i] /= Unit;
            cuts.AddSupport(k, value / Unit, terms.Slope);
        }
    }

    /// <summary>What rounding leaves between a coordinate and its bound may be paid for at a barring cost.</summary>
    private void SnapToBounds(Span<double> point)
    {
        var rounding = DriverTolerances.SumError * VectorKernels.MaxMagnitude(point);
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = point[i] - region.Lower[i] <= rounding ? region.Lower[i]
                : region.Upper[i] - point[i] <= rounding ? region.Upper[i]
                : point[i];
        }
    }

    /// <summary>
    /// How far to go back from the point asked, as a share of the way to the anchor. On that line φ is convex, so
    /// a chord meets zero on the feasible side, and a tangent on the other.
    /// </summary>
    private (double Inside, double Beyond) BracketBoundary(double violation)
    {
        var (inside, depth, beyond) = (1.0, deepest.Violation, 0.0);
        for (var step = 0; step < MostSteps && inside - beyond > NarrowBracket * inside; step++)
        {
            var newton = beyond + violation / VectorKernels.Dot(deepest.Slope, direction);
            var chord = beyond + (inside - beyond) * violation / (violation - depth);
            foreach (var trial in (ReadOnlySpan<double>)[(1 + Nudge) * chord, (1 - Nudge) * newton])
            {
                if (!(trial > beyond && trial < inside))
                    continue;
                StepBack(trial, outside);
                if (deepest.ViolationAt(outside) is var value && value > 0)
                    (beyond, violation) = (trial, value);
                else
                    (inside, depth) = (trial, value);
            }
        }
        return (inside, beyond);
    }

    private void StepBack(double share, Span<double> point)
    {
        // Rounding must not take a coordinate past the anchor, which may lie on a bound.
        for (var i = 0; i < point.Length; i++)
        {
            var (from, to) = (asked[i], anchor[i]);
            point[i] = share == 1
                ? to
                : Math.Clamp(from - share * direction[i], Math.Min(from, to), Math.Max(from, to));
        }
    }

    /// <returns>Whether the point violates a constraint by more than the tolerance.</returns>
    private bool WriteTangents(ReadOnlySpan<double> point, CutWriter cuts)
    {
        var isViolated = false;
        for (var c = 0; c < constraints.Count; c++)
        {
            var (value, slope) = (constraints.Call(c, point), constraints.Slope);
            if (value <= 0)
                continue;

            // With a largest entry of 1, a cut measures distance, whatever the unit of its function.
            var unit = VectorKernels.MaxMagnitude(slope) is var steepest && double.IsFinite(value / steepest)
                ? steepest
                : value;
            value /= unit;
            var (constant, size) = (-value, 0.0);
            for (var i = 0; i < slope.Length; i++)
            {
                slope[i] /= -unit;
                constant -= slope[i] * point[i];
                size += Math.Abs(slope[i] * point[i]);
            }
            if (value > (wasPulledBack ? 0 : Precision.Feasibility * Math.Max(1, size)))
            {
                cuts.AddFeasibilityCut(constant + (Precision.IsStrict ? ConvexProgram.StrictSlack * size : 0), slope);
                isViolated = true;
            }
        }
        return isViolated;
    }
}
