namespace Boxstep;

/// <summary>
/// The outer approximation of the function, with its local problem: what one solve can leave to the next.
/// </summary>
internal sealed class OuterModel
{
    private readonly BoxstepProblem problem;
    private readonly double sign;
    private readonly Evaluation? summed;
    private readonly double[]? summedWeights;
    private LocalProblem? local;
    private long earlierPivots;

    public OuterModel(BoxstepProblem problem, double sign, bool singleCut)
        : this(
            problem, sign, new Bundle(problem.Dimension, singleCut ? [1] : problem.Weights),
            new CoordinateScales(problem), singleCut ? [.. problem.Weights] : null)
    {
    }

    private OuterModel(
        BoxstepProblem problem, double sign, Bundle bundle, CoordinateScales scales, double[]? summedWeights)
    {
        (this.problem, this.sign, Bundle, Scales, this.summedWeights) = (problem, sign, bundle, scales, summedWeights);
        summed = summedWeights is null ? null : new Evaluation(problem, bundle.Weights, 1);
    }

    public Bundle Bundle { get; }

    public CoordinateScales Scales { get; }

    /// <summary>Whether boxes have worked on these cuts, here or in the driver whose state was restored.</summary>
    public bool HasBasis => local is not null || RestoredBox is not null;

    /// <summary>The size of the first box after a restore, unless proximal steps are to come first.</summary>
    public double? RestoredBox { get; set; }

    /// <summary>The t with which the proximal master last made progress, if it has run.</summary>
    public double? LastStep { get; set; }

    public long Pivots => earlierPivots + (local?.Pivots ?? 0);

    /// <summary>The model that a state was saved from, without its basis.</summary>
    public static OuterModel Restore(BoxstepProblem problem, BoxstepState state)
    {
        var bundle = new Bundle(problem.Dimension, state.SummedWeights is null ? problem.Weights : [1]);
        var scales = new CoordinateScales(problem);
        bundle.Restore(state.Cuts);
        if (state.Scales is { } learnt)
            scales.Adopt(learnt);
        return new(problem, state.Sense == Sense.Maximize ? 1 : -1, bundle, scales, state.SummedWeights)
        {
            LastStep = state.Step,
            RestoredBox = state.Step is null ? state.BoxSize : null,
        };
    }

    /// <param name="point">The best point, which lacks any coordinates that have been added since.</param>
    /// <param name="boxSize">The size of the box, if that is the master.</param>
    public BoxstepState Save(IEnumerable<double> point, double? boxSize) =>
        new([.. point.Concat(new double[problem.Dimension]).Take(problem.Dimension)])
        {
            Sense = sign > 0 ? Sense.Maximize : Sense.Minimize,
            ComponentCount = problem.ComponentCount,
            BoxSize = boxSize is > 0 and < double.PositiveInfinity ? boxSize : RestoredBox,
            Step = LastStep,
            Scales = Scales.Learnt,
            SummedWeights = summedWeights,
            Cuts = Bundle.Save(),
        };

    /// <summary>Counts the pivots of another program than the local problem.</summary>
    public void CountPivots(long pivots) => earlierPivots += pivots;

    /// <summary>Whether the cuts have the form that a new solve needs.</summary>
    public bool Suits(double sign, bool singleCut) =>
        sign == this.sign && (singleCut ? summedWeights?.SequenceEqual(problem.Weights) == true : summed is null);

    /// <summary>The local problem. It is built around the given point, unless there is one of that precision.</summary>
    public LocalProblem LocalProblemAt(ReadOnlySpan<double> anchor, Precision precision)
    {
        if (local is not null && local.Precision != precision)
            DiscardLocalProblem();
        return local ??= new LocalProblem(problem, Bundle, Scales, sign, anchor, precision);
    }

    /// <summary>Drops the local problem with its basis, its scaling and its anchor. The cuts stay.</summary>
    public void DiscardLocalProblem()
    {
        (earlierPivots, local) = (Pivots, null);
        Bundle.ForgetColumns();
    }

    /// <inheritdoc cref="Bundle.Admit"/>
    public bool Admit(Evaluation evaluation, BoxstepOptions options, Admission admission = Admission.Deepest)
    {
        Scales.Learn(evaluation);
        if (summed is not null)
            evaluation.SumInto(summed);
        return Bundle.Admit(summed ?? evaluation, options, admission);
    }

    /// <summary>The model's value at a feasible point just evaluated, without and with the cuts from there.</summary>
    public (double Before, double After) ValuesBeforeAndAfter(Evaluation evaluation)
    {
        var values = summedWeights is null
            ? evaluation.ComponentValues
            : [VectorKernels.LongDot(summedWeights, evaluation.ComponentValues)];
        var (before, after) = (evaluation.Value, evaluation.Value);
        for (var k = 0; k < values.Length; k++)
        {
            var held = Bundle.Components[k].Cuts.Min(cut => (double?)cut.Cut.Function.ValueAt(evaluation.Point));
            var height = Bundle.Weights[k] > 0 ? Bundle.Weights[k] * (held - values[k]) ?? double.PositiveInfinity : 0;
            (before, after) = (before + height, after + Math.Min(0, height));
        }

        return (before, after);
    }

    /// <summary>Gets ready for a changed function, with the cuts that hold for it too.</summary>
    public void Keep(Func<Cut, bool>? stillHolds)
    {
        Bundle.ForgetValues();
        if (stillHolds is not null)
        {
            Bundle.Drop(held => held.Cut.Solution is SummedCuts sum
                ? !sum.Parts.All(part => stillHolds(part.Cut))
                : !stillHolds(held.Cut));
        }
    }

    /// <summary>The cuts that can be given a slope along one more coordinate. The model stays as it is.</summary>
    /// <exception cref="ArgumentException">A slope is not finite.</exception>
    public Bundle Extend(Func<Cut, double?> slopeOf)
    {
        var (coordinate, extended) = (problem.Dimension, new Dictionary<Cut, Cut?>());
        return Bundle.Copy(coordinate + 1, cut => cut.Solution is SummedCuts sum ? ExtendSum(cut, sum) : Extend(cut));

        Cut? Extend(Cut cut) => extended.TryGetValue(cut, out var known) ? known : extended[cut] = slopeOf(cut) switch
        {
            null => null,
            { } slope when double.IsFinite(slope) => cut.With(coordinate, slope),
            _ => throw new ArgumentException("A cut was given a slope that is not finite.", nameof(slopeOf)),
        };

        Cut? ExtendSum(Cut cut, SummedCuts sum)
        {
            if (!sum.Parts.All(part => Extend(part.Cut) is not null))
                return null;
            WeightedCut[] parts = [.. sum.Parts.Select(part => part with { Cut = Extend(part.Cut)! })];
            var slope = parts.Sum(part => part.Cut.Coordinates is [.., var last] && last == coordinate
                ? part.Weight * part.Cut.Slope[^1]
                : 0);
            return cut.With(coordinate, slope).With(new SummedCuts(parts));
        }
    }

    /// <summary>The model of a problem that has grown, with its extended cuts. It has no basis.</summary>
    public OuterModel With(Bundle extended) =>
        new(problem, sign, extended, Scales.Grown(), summedWeights) { earlierPivots = Pivots, LastStep = LastStep };
}
