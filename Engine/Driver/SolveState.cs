namespace Boxstep;

/// <summary>What a solve has established so far about the maximised function: its best point, and a bound.</summary>
/// <remarks>
/// The method goes by <see cref="Point"/> and <see cref="Value"/>, which is that of the cuts. The caller is told of
/// <see cref="SurePoint"/> and <see cref="SureValue"/>. They differ only if the oracle cannot be exact.
/// </remarks>
internal sealed class SolveState
{
    /// <summary>Steps aim beyond the cutoff by this share of it, or they would only approach it.</summary>
    private const double Overshoot = 1e-3;

    private readonly BoxstepProblem problem;
    private readonly BoxstepOptions options;
    private readonly double sign;
    private readonly IPrimalRecovery? recovery;

    /// <summary>The horizon, or the size of the first point of Y if that lies beyond it.</summary>
    private double? horizon;
    private bool hasRunAway;

    /// <summary>The components' tightest cuts at <see cref="Point"/>, if they may not touch.</summary>
    private double[]? inexactValues;

    public SolveState(
        BoxstepProblem problem, BoxstepOptions options, CoordinateScales scales, double sign, IPrimalRecovery? recovery)
    {
        (this.problem, this.options, this.sign, this.recovery) = (problem, options, sign, recovery);
        (Point, SurePoint) = (new double[problem.Dimension], new double[problem.Dimension]);
        Estimate = new BestWeights(problem, scales, this);
    }

    public double[] Point { get; }

    public double Value { get; private set; } = double.NegativeInfinity;

    public bool HasPoint => Value > double.NegativeInfinity;

    public double[] SurePoint { get; }

    public double SureValue { get; private set; } = double.NegativeInfinity;

    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>The weights behind <see cref="Bound"/>, unless the oracle gave that itself.</summary>
    public Multipliers? Multipliers { get; private set; }

    public BestWeights Estimate { get; }

    /// <summary>A value whose reaching would surely end the solve: the bound, or a little beyond the cutoff.</summary>
    public double Aim => sign * options.Cutoff is { } cutoff && cutoff < Bound
        ? Math.Min(Bound, cutoff + Overshoot * options.UnitAt(cutoff))
        : Bound;

    public long OracleCalls { get; set; }

    public long Boxes { get; set; }

    public bool CanRecover => recovery is not null;

    public double Tolerance => options.GapAt(HasPoint ? Value : 0);

    /// <summary>The paper's ε: a gain that is not worth a trial.</summary>
    public double Epsilon => DriverTolerances.NoGain * options.StepGapAt(HasPoint ? Value : 0);

    /// <summary>
    /// Whether the value lies beyond the bound by more than the gap. Then the point has gained by leaving Y within the
    /// tolerance, or a cut has lost its digits.
    /// </summary>
    public bool IsContradictory => SureValue - Bound > Tolerance;

    /// <summary>The end that the solve has come to, if any.</summary>
    public SolveStatus? Verdict
    {
        get
        {
            if (IsContradictory)
                return null;
            if (Bound == double.NegativeInfinity)
                return horizon is null ? SolveStatus.Infeasible : SolveStatus.Stalled;
            if (double.IsFinite(SureValue) && Bound - SureValue <= options.GapAt(SureValue))
                return SolveStatus.Optimal;
            if (double.IsFinite(SureValue) && SureValue >= sign * options.Cutoff)
                return SolveStatus.Cutoff;

            // The cuts can gain no more, and the oracle's errors keep the gap open.
            if (inexactValues is not null && Bound - Value <= DriverTolerances.NoGain * Tolerance)
                return SolveStatus.Stalled;
            if (!hasRunAway || Bound < double.PositiveInfinity)
                return null;

            // Only sure values show that the function grows.
            var isSure = double.IsFinite(SureValue) && VectorKernels.MaxMagnitude(SurePoint) > horizon;
            return isSure ? SolveStatus.Unbounded : SolveStatus.Stalled;
        }
    }

    /// <summary>Whether the point just evaluated is the best one.</summary>
    public bool IsBest(Evaluation evaluation) =>
        evaluation.Value == Value && (!evaluation.IsInexact || evaluation.Point.AsSpan().SequenceEqual(Point));

    public void Record(Evaluation evaluation)
    {
        OfferBound(evaluation.Bound);
        var isBetter = evaluation.Value > Value;
        if (isBetter)
            MoveTo(evaluation);
        else if (inexactValues is not null)
            LowerValue(evaluation, inexactValues);
        if (evaluation.SureValue > SureValue || (isBetter && evaluation.SureValue == SureValue))
        {
            SureValue = evaluation.SureValue;
            evaluation.Point.CopyTo(SurePoint, 0);
        }

        if (evaluation.Bound < SureValue - options.OracleTolerance * RelativeGap.Unit(SureValue))
        {
            var (value, bound) = (sign * SureValue, sign * evaluation.Bound);
            throw new InvalidOperationException(FormattableString.Invariant(
                $"The oracle contradicts itself: v reaches {value}, beyond its bound {bound}."));
        }
    }

    /// <summary>
    /// Takes over the points and counts of a solve whose problem had fewer coordinates, but no bound.
    /// </summary>
    public void Continue(SolveState earlier)
    {
        earlier.Point.CopyTo(Point, 0);
        earlier.SurePoint.CopyTo(SurePoint, 0);
        (Value, SureValue, inexactValues) = (earlier.Value, earlier.SureValue, earlier.inexactValues);
        (OracleCalls, Boxes, horizon) = (earlier.OracleCalls, earlier.Boxes, earlier.horizon);
    }

    /// <summary>Forgets the value and the bound, after they have contradicted each other. The point stays.</summary>
    public void Withdraw()
    {
        Value = SureValue = double.NegativeInfinity;
        (Bound, Multipliers, inexactValues) = (double.PositiveInfinity, null, null);
    }

    /// <summary>Takes a bound if it is tighter, with a copy of the weights that prove it, if any.</summary>
    public void OfferBound(double bound, Func<Multipliers>? copyProof = null)
    {
        if (bound < Bound)
            (Bound, Multipliers) = (bound, copyProof?.Invoke());
    }

    /// <summary>Takes the bound of the solution that the oracle can make of some weights, if any.</summary>
    public void Recover(ReadOnlySpan<WeightedCut> weights)
    {
        if (recovery?.Recover(weights) is { } objective)
            OfferBound(sign * objective);
    }

    private void MoveTo(Evaluation evaluation)
    {
        var size = VectorKernels.MaxMagnitude(evaluation.Point);
        horizon ??= Math.Max(options.Horizon, size);
        hasRunAway = size > horizon && evaluation.Value - Value > Tolerance;
        (Value, inexactValues) = (evaluation.Value, evaluation.IsInexact ? [.. evaluation.ComponentValues] : null);
        evaluation.Point.CopyTo(Point, 0);
    }

    /// <summary>A cut from elsewhere may pass below an inexact answer, which was then too high.</summary>
    private void LowerValue(Evaluation evaluation, double[] values)
    {
        foreach (var batch in evaluation.Batches)
        {
            foreach (ref readonly var entry in batch.Entries)
            {
                var k = entry.Component;
                if (k != Cut.Feasibility && batch.FunctionOf(entry).ValueAt(Point) is var value && value < values[k])
                    (Value, values[k]) = (Value - problem.Weights[k] * (values[k] - value), value);
            }
        }

        // The method goes on from the better point, if that is now the sure one.
        if (Value < SureValue)
        {
            (Value, inexactValues) = (SureValue, null);
            SurePoint.CopyTo(Point, 0);
        }
    }
}
