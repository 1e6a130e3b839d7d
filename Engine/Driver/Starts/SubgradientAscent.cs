namespace Boxstep;

/// <summary>The process (7.1), y ← y + s g, projected on the bounds.</summary>
/// <remarks>
/// The self-scaling step is Polyak's, s = θ (target - v) / ‖d‖², in units of the scales. The target is the bound if
/// there is a near one, and otherwise a tenth above the best value. θ grows after a step that gains, and falls after
/// any other, the faster the fewer steps are allowed. The direction d averages the recent subgradients, which damps the
/// zigzag across a ridge (Camerini, Fratta and Maffioli, 1975).
/// </remarks>
internal sealed class SubgradientAscent(MasterContext context, SubgradientStart settings) : IMaster
{
    /// <summary>The share of the last direction that goes into the next.</summary>
    private const double Momentum = 0.65;

    private const double FactorAfterGain = 1.08;
    private const double FirstFactor = 0.6;

    /// <summary>Beyond this θ, Polyak's step can lead away from the optimum.</summary>
    private const double LargestFactor = 2;

    /// <summary>How far above the best value the target lies at most, relative to it.</summary>
    private const double LargestRelativeTarget = 0.1;

    /// <summary>A step gains if it makes this share of what it aimed at.</summary>
    private const double Significant = 0.02;

    /// <summary>Below this θ, boxes do better than further steps.</summary>
    private const double SmallestFactor = 0.004;

    /// <summary>The longest step, as a multiple of the point's own size.</summary>
    private const double LongestStep = 1e7;

    /// <summary>The last steps, whose cuts are kept. More than a few only slow the first box.</summary>
    private readonly int handedOver = Math.Clamp(settings.Steps / 20, 2, 4);

    /// <summary>What a step without gain leaves of θ. It reaches its smallest in about a third of the steps.</summary>
    private readonly double factorAfterLoss = Math.Clamp(1 - 16.0 / settings.Steps, 0.75, 0.97);

    private readonly BoxstepProblem problem = context.Problem;
    private readonly BoxstepOptions options = context.Options;
    private readonly OuterModel model = context.Model;
    private readonly Evaluation evaluation = context.Evaluation;
    private readonly SolveState state = context.State;
    private readonly double[] subgradient = new double[context.Problem.Dimension];
    private readonly double[] direction = new double[context.Problem.Dimension];
    private readonly double[] next = new double[context.Problem.Dimension];
    private double factor = FirstFactor;
    private int stepsLeft = settings.Steps;
    private int stepsTaken;
    private double length;

    /// <summary>The value at which the present step counts as a gain.</summary>
    private double enough;

    /// <summary>How far the last steps went.</summary>
    private double distance;

    public double PredictedGain => Significant * factor * (Target - state.Value);

    private bool IsSelfScaling => settings.Schedule == SubgradientSchedule.SelfScaling;

    /// <summary>Whether the end is so near that the cuts are worth keeping.</summary>
    private bool HandsOver => stepsLeft < handedOver;

    private double Target => Math.Min(state.Aim, state.Value + LargestRelativeTarget * options.UnitAt(state.Value));

    public IEnumerable<Evaluation> TakeOver(MasterStart start) => [];

    public double[]? Propose()
    {
        if (stepsLeft-- <= 0)
            return null;
        evaluation.GetSubgradient(subgradient);
        length = IsSelfScaling ? SelfScalingLength() : HarmonicLength(stepsTaken++);
        enough = state.Value + PredictedGain;
        return TryStep() ? next : null;
    }

    public IEnumerable<Evaluation> AddCuts()
    {
        if (HandsOver || !evaluation.IsFeasible)
            model.Admit(evaluation, options);
        return [];
    }

    public StepKind Judge()
    {
        var hasGained = evaluation.Value > enough;
        if (IsSelfScaling)
            factor = Math.Min(LargestFactor, factor * (hasGained ? FactorAfterGain : factorAfterLoss));
        if (factor < SmallestFactor)
            stepsLeft = Math.Min(stepsLeft, handedOver);
        for (var i = 0; HandsOver && i < next.Length; i++)
            distance = Math.Max(distance, Math.Abs(length * direction[i]) / model.Scales.Values[i]);
        return !evaluation.IsFeasible ? StepKind.Last : hasGained ? StepKind.Serious : StepKind.Null;
    }

    public MasterStart HandOver() => new(
        options.InitialBox ?? (distance > 0 ? distance : null),
        state.IsBest(evaluation) ? MissingCuts.OfLastPoint : MissingCuts.OfBestPoint);

    /// <summary>Refuses the enormous step of a subgradient that is zero but for rounding.</summary>
    private bool TryStep()
    {
        var (point, scales, reach, extent) = (evaluation.Point, model.Scales.Values, 0.0, 0.0);
        for (var i = 0; i < next.Length; i++)
        {
            next[i] = point[i] + length * direction[i];
            reach += Math.Abs(direction[i]);
            extent += Math.Abs(point[i]) + scales[i];
        }
        return length * reach > 0 && length * reach <= LongestStep * extent;
    }

    private double HarmonicLength(int t)
    {
        subgradient.CopyTo(direction, 0);
        return 40.0 / (t / 5 + 1);
    }

    private double SelfScalingLength()
    {
        var (point, scales, lower, upper) = (evaluation.Point, model.Scales.Values, problem.Lower, problem.Upper);
        var (averagedNorm, plainNorm) = (0.0, 0.0);
        for (var i = 0; i < direction.Length; i++)
        {
            var metric = scales[i] * scales[i];
            var d = metric * subgradient[i] + Momentum * direction[i];
            var isFree = ((d >= 0) | (point[i] > lower[i])) & ((d <= 0) | (point[i] < upper[i]));
            direction[i] = isFree ? d : 0;
            averagedNorm += isFree ? d * d / metric : 0;
            plainNorm += isFree ? metric * subgradient[i] * subgradient[i] : 0;
        }

        // An average that nearly cancels must not throw the point far away.
        return plainNorm > 0 ? factor * (Target - evaluation.Value) / Math.Max(averagedNorm, plainNorm) : 0;
    }
}
