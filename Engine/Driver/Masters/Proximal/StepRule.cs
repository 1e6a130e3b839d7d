namespace Boxstep;

/// <summary>
/// The t of the proximal term, by Kiwiel's proximity control (1990). A parabola through the predicted and the real gain
/// suggests a new length, which is taken only after several steps of one kind.
/// </summary>
internal sealed class StepRule(double first)
{
    /// <summary>Without other knowledge, the first step aims to gain this share of the value.</summary>
    private const double FirstGain = 0.1;

    /// <summary>The shares of the predicted gain that make a step sufficient, good, and as good as exact.</summary>
    private const double Sufficient = 0.1, Good = 0.5, Exact = 0.9;

    private const double MostGrowth = 10;

    /// <summary>A loss mostly means that cuts were missing, so the step shrinks only gently.</summary>
    private const double Shrinking = 0.7;

    /// <summary>Below this share of the predicted gain, the quadratic term no longer steadies the steps.</summary>
    private const double LeastSlopeShare = 0.01;

    /// <summary>Until the first gain, t may be halved down to this share of its first guess.</summary>
    private const double LeastOfFirst = 1e-3;

    private const int SufficientStepsToGrow = 3;
    private const int NullStepsToShrink = 5;

    /// <summary>The share of the estimate of <see cref="UpdateLowerBound"/> below which t does not shrink.</summary>
    private const double LeastShareOfEstimate = 0.3;

    /// <summary>The way is measured over so many rounds, or over this part of those so far if that is more.</summary>
    private const int FewestRoundsPerMark = 50, MarksPerDoubling = 5;

    private readonly double leastBeforeGain = LeastOfFirst * first;
    private (double[]? Center, double Value, int Round) mark;
    private int round;
    private double least;
    private bool hasGained;

    /// <summary>The sufficient steps in a row at this length; negative for the others.</summary>
    private int stepsInRow;

    public double Step { get; private set; } = first;

    /// <summary>The t of a first step along the subgradient just evaluated, of a size if one is given.</summary>
    public static double First(
        BoxstepProblem problem, CoordinateScales scales, BoxstepOptions options, Evaluation evaluation, double? size)
    {
        var (slope, point, norm, steepest) = (new double[problem.Dimension], evaluation.Point, 0.0, 0.0);
        evaluation.GetSubgradient(slope);
        for (var i = 0; i < slope.Length; i++)
        {
            if (slope[i] > 0 ? point[i] < problem.Upper[i] : point[i] > problem.Lower[i])
            {
                norm += slope[i] * slope[i] * scales[i] * scales[i];
                steepest = Math.Max(steepest, Math.Abs(slope[i]) * scales[i]);
            }
        }

        return size / steepest ?? FirstGain * options.UnitAt(evaluation.Value) / norm;
    }

    /// <summary>
    /// Keeps t from collapsing in a narrow valley, where most steps are null. The best t is about the square of the
    /// distance to the optimum over the gap, and the centre's way in the last rounds gives an estimate of that.
    /// </summary>
    public void UpdateLowerBound(double[] center, double value, CoordinateScales scales)
    {
        var nextMark = mark.Round + Math.Max(FewestRoundsPerMark, mark.Round / MarksPerDoubling);
        if (mark.Center is not null && ++round < nextMark)
            return;
        least /= 2;
        if (mark.Center is not null && value > mark.Value)
        {
            var square = center.Select((y, i) => (y - mark.Center[i]) / scales[i]).Sum(move => move * move);
            least = LeastShareOfEstimate * square / (value - mark.Value);
            Step = Math.Max(Step, least);
        }

        mark = ([.. center], value, round);
    }

    /// <summary>Shortens the step after the proximal problem could not be solved accurately at this length.</summary>
    public void Shorten() => (Step, least) = (Step / MostGrowth, 0);

    /// <param name="predicted">The gain that the model promised.</param>
    /// <param name="gain">The real one.</param>
    /// <param name="cutError">How far the new cut passes above the function at the centre.</param>
    /// <param name="slopeShare">The share of the predicted gain that is due to the aggregate slope.</param>
    public void Adapt(double predicted, double gain, double cutError, double slopeShare)
    {
        var ratio = gain / predicted;
        var suggested = ratio < 1 ? Math.Min(MostGrowth, 0.5 / (1 - ratio)) : MostGrowth;
        hasGained |= gain > 0;
        if (!hasGained && cutError > predicted && Step > leastBeforeGain)
        {
            // The start is good, and the first length was only a guess.
            Step /= 2;
        }
        else if (ratio >= Sufficient)
        {
            var isGood = ratio >= Good && (stepsInRow > 0 || ratio > Exact);
            var factor = isGood ? suggested : stepsInRow > SufficientStepsToGrow ? 2 : 1;
            (Step, stepsInRow) = (factor * Step, factor > 1 ? 1 : Math.Max(stepsInRow + 1, 1));
        }
        else
        {
            // A cut that says little about the centre comes from too far away.
            var isTooLong = cutError > predicted || slopeShare < LeastSlopeShare;
            var shrinks = isTooLong && stepsInRow < -NullStepsToShrink;
            Step = shrinks ? Math.Max(least, Shrinking * Step) : Step;
            stepsInRow = shrinks ? -1 : Math.Min(stepsInRow - 1, -1);
        }
    }
}
