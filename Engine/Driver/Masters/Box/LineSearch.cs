namespace Boxstep;

/// <summary>
/// Maximises h(θ) = v(from + θ (through - from)) over θ ≥ 1, after Fisher and Shapiro (1973): double θ until h falls,
/// then go to where the tangents on both sides meet, until h reaches them. That is exact for a piecewise linear v.
/// </summary>
internal sealed class LineSearch(BoxstepProblem problem, Evaluation evaluation, SolveState state)
{
    private const int MostPoints = 30;

    private readonly double[] direction = new double[problem.Dimension];
    private readonly double[] scratch = new double[problem.Dimension];

    /// <summary>The points to evaluate, on the line from a point through the best one known.</summary>
    public IEnumerable<Evaluation> Points(double[] from)
    {
        for (var i = 0; i < direction.Length; i++)
            direction[i] = state.Point[i] - from[i];
        var limit = LongestStep(from);
        if (limit <= 1)
            yield break;
        if (!state.IsBest(evaluation))
            yield return evaluation.At(state.Point, mayImprove: false);
        if (!evaluation.IsFeasible)
            yield break;

        var rising = TangentAt(1);
        Tangent? falling = null;
        for (var count = 0; count < MostPoints && rising.Slope > 0; count++)
        {
            var step = Math.Min(limit, falling?.Meets(rising) ?? 2 * rising.Step);
            if (!(rising.Slope * (step - rising.Step) > state.Epsilon))
                yield break;
            for (var i = 0; i < scratch.Length; i++)
                scratch[i] = from[i] + step * direction[i];
            yield return evaluation.At(scratch, mayImprove: false);

            if (!evaluation.IsFeasible)
                limit = Math.Min(LastFeasibleStep(step) ?? (rising.Step + step) / 2, step);
            else if (falling is not null && evaluation.Value >= rising.At(step) - state.Epsilon)
                yield break;
            else if (TangentAt(step) is { Slope: > 0 } tangent)
                rising = tangent;
            else
                falling = TangentAt(step);
        }
    }

    /// <summary>How far the bounds and the explicit rows let the line run.</summary>
    private double LongestStep(double[] from)
    {
        var limit = double.PositiveInfinity;
        for (var i = 0; i < direction.Length; i++)
        {
            var bound = direction[i] > 0 ? problem.Upper[i] : problem.Lower[i];
            if (direction[i] != 0)
                limit = Math.Min(limit, (bound - from[i]) / direction[i]);
        }
        var rows = problem.Parts.Where(part => part.OuterSense is null);
        foreach (var (cut, _, upper) in rows.SelectMany(row => row.Terms))
        {
            var fall = -cut.Function.SlopeAlong(direction);
            var slopeMagnitude = cut.Function.MagnitudeAt(direction) - Math.Abs(cut.Constant);
            if (upper > 0 && fall > DriverTolerances.Feasibility * slopeMagnitude)
                limit = Math.Min(limit, cut.Function.ValueAt(from) / fall);
        }
        return limit;
    }

    /// <summary>Where the line first meets a feasibility cut that the oracle reported at this step.</summary>
    private double? LastFeasibleStep(double step)
    {
        double? last = null;
        foreach (var batch in evaluation.Batches)
        {
            foreach (ref readonly var entry in batch.Entries)
            {
                var isViolated = entry is { Component: Cut.Feasibility, Value: < 0 };
                if (isViolated && batch.FunctionOf(entry).SlopeAlong(direction) is < 0 and var slope)
                    last = Math.Min(last ?? step, step - entry.Value / slope);
            }
        }
        return last;
    }

    private Tangent TangentAt(double step)
    {
        evaluation.GetSubgradient(scratch);
        var slope = 0.0;
        for (var i = 0; i < scratch.Length; i++)
            slope += scratch[i] * direction[i];
        return new Tangent(step, evaluation.Value, slope);
    }

    private readonly record struct Tangent(double Step, double Value, double Slope)
    {
        public double At(double step) => Value + Slope * (step - Step);

        public double Meets(Tangent other) => other.Step + (At(other.Step) - other.Value) / (other.Slope - Slope);
    }
}
