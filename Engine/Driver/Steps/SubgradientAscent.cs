namespace Boxstep;

/// <summary>The process (7.1), y ← y + s g, projected on the bounds.</summary>
/// <remarks>
/// The self-scaling step is Polyak's, s = θ (target - v) / ‖d‖², in units of the scales. The target is the bound if there is one, and otherwise
/// an estimate. θ falls when progress stops. The direction d averages the recent subgradients, which damps the zigzag
/// across a ridge (Camerini, Fratta and Maffioli, 1975).
/// </remarks>
internal sealed class SubgradientAscent(
    BoxstepProblem problem, SubgradientStart settings, Evaluation evaluation, Standing standing)
{
    private const int HandedOver = 10;
    private const int Patience = 10;
    private const double Momentum = 0.7;
    private const double SmallestFactor = 0.01;
    /// <summary>A step counts as progress if it gains this share of what it aimed at.</summary>
    private const double Significant = 0.01;

    private const double LongestStep = 1e7;

    private readonly double[] subgradient = new double[problem.Dimension];
    private readonly double[] direction = new double[problem.Dimension];
    private readonly double[] next = new double[problem.Dimension];
    private double factor = 1;
    private int failures;
    private int stepsLeft = settings.Steps;

    /// <summary>Whether the end is so near that the cuts are worth keeping.</summary>
    public bool HandsOver => stepsLeft < HandedOver;

    /// <summary>How far the last steps strayed from the best point: a size for the first box.</summary>
    public double Spread { get; private set; }

    /// <summary>The points to evaluate, going on from the one just evaluated.</summary>
    public IEnumerable<Evaluation> Points()
    {
        for (var t = 0; stepsLeft-- > 0 && evaluation.IsFeasible; t++)
        {
            evaluation.GetSubgradient(subgradient);
            var length = settings.Schedule == SubgradientSchedule.Paper ? PaperStep(t) : SelfScalingStep();
            if (!IsSensible(length))
                yield break;
            for (var i = 0; i < next.Length; i++)
                next[i] = evaluation.Point[i] + length * direction[i];

            var best = standing.Value;
            yield return evaluation.At(next, mayImprove: true);
            if (settings.Schedule == SubgradientSchedule.SelfScaling)
                Adapt(evaluation.Value > best + Significant * factor * (Math.Min(standing.Aim - best, 0.1 * Math.Max(1, Math.Abs(best)))));
            for (var i = 0; HandsOver && i < next.Length; i++)
                Spread = Math.Max(Spread, Math.Abs(next[i] - standing.Point[i]) / problem.Scales[i]);
        }
    }

    /// <summary>At an optimum the subgradient is zero or rounding noise, and Polyak's step would be enormous.</summary>
    private bool IsSensible(double length)
    {
        var (reach, extent) = (0.0, 1.0);
        for (var i = 0; i < direction.Length; i++)
        {
            reach += Math.Abs(direction[i]) / problem.Scales[i];
            extent += Math.Abs(evaluation.Point[i]) / problem.Scales[i];
        }
        return length > 0 && length * reach <= LongestStep * extent;
    }

    private double PaperStep(int t)
    {
        subgradient.CopyTo(direction, 0);
        return direction.AsSpan().ContainsAnyExcept(0) ? 40.0 / (t / 5 + 1) : 0;
    }

    private double SelfScalingStep()
    {
        var (point, squaredNorm, plainNorm) = (evaluation.Point, 0.0, 0.0);
        for (var i = 0; i < direction.Length; i++)
        {
            var scale = problem.Scales[i];
            var d = scale * scale * subgradient[i] + Momentum * direction[i];
            var isBlocked = d < 0 ? point[i] <= problem.Lower[i] : point[i] >= problem.Upper[i];
            direction[i] = isBlocked ? 0 : d;
            squaredNorm += direction[i] * direction[i] / (scale * scale);
            plainNorm += isBlocked ? 0 : scale * scale * subgradient[i] * subgradient[i];
        }

        // An average that nearly cancels must not throw the point far away.
        squaredNorm = plainNorm > 0 ? Math.Max(squaredNorm, plainNorm) : 0;
        var target = Math.Min(standing.Aim, standing.Value + 0.1 * Math.Max(1, Math.Abs(standing.Value)));
        return factor * (target - evaluation.Value) / squaredNorm;
    }

    private void Adapt(bool improved)
    {
        failures = improved ? 0 : failures + 1;
        if (failures < Patience)
            return;
        (factor, failures) = (factor / 2, 0);
        if (factor < SmallestFactor)
            stepsLeft = Math.Min(stepsLeft, HandedOver);
    }
}
