namespace Boxstep;

/// <summary>What a solve has established so far about the maximised function: its best point, and a bound.</summary>
internal sealed class SolveState(
    BoxstepProblem problem, BoxstepOptions options, double sign, IPrimalRecovery? recovery)
{
    /// <summary>Steps aim beyond the cutoff by this share of it, or they would only approach it.</summary>
    private const double Overshoot = 1e-3;

    /// <summary>The horizon, or the size of the first point of Y if that lies beyond it.</summary>
    private double? horizon;
    private bool hasRunAway;

    public double[] Point { get; } = new double[problem.Dimension];

    public double Value { get; private set; } = double.NegativeInfinity;

    public bool HasPoint => Value > double.NegativeInfinity;

    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>The weights behind <see cref="Bound"/>, unless the oracle gave that itself.</summary>
    public Multipliers? Multipliers { get; private set; }

    /// <summary>A value whose reaching would surely end the solve: the bound, or a little beyond the cutoff.</summary>
    public double Aim => sign * options.Cutoff is { } cutoff && cutoff < Bound
        ? Math.Min(Bound, cutoff + Overshoot * options.UnitAt(cutoff))
        : Bound;

    public long OracleCalls { get; private set; }

    public long Boxes { get; set; }

    public double Tolerance => options.GapAt(HasPoint ? Value : 0);

    /// <summary>The paper's ε: a gain that is not worth a trial.</summary>
    public double Epsilon => DriverTolerances.NoGain * Tolerance;

    /// <summary>
    /// Whether the value lies beyond the bound by more than the gap. Then the point has gained by leaving Y within the
    /// tolerance, or a cut has lost its digits.
    /// </summary>
    public bool IsContradictory => HasPoint && Value - Bound > Tolerance;

    /// <summary>The end that the solve has come to, if any.</summary>
    public SolveStatus? Verdict =>
        IsContradictory ? null
        : Bound == double.NegativeInfinity ? (horizon is null ? SolveStatus.Infeasible : SolveStatus.Stalled)
        : !HasPoint ? null
        : Bound - Value <= Tolerance ? SolveStatus.Optimal
        : Value >= sign * options.Cutoff ? SolveStatus.Cutoff
        : hasRunAway && Bound == double.PositiveInfinity ? SolveStatus.Unbounded
        : null;

    public void Record(Evaluation evaluation, bool calledOracle)
    {
        OracleCalls += calledOracle ? 1 : 0;
        OfferBound(evaluation.Bound);
        if (evaluation.Value > Value)
        {
            var size = VectorKernels.MaxMagnitude(evaluation.Point);
            horizon ??= Math.Max(options.Horizon, size);
            hasRunAway = size > horizon && evaluation.Value - Value > Tolerance;
            Value = evaluation.Value;
            evaluation.Point.CopyTo(Point, 0);
        }
        if (evaluation.Bound < Value - options.OracleTolerance * RelativeGap.Unit(Value))
        {
            var (value, bound) = (sign * Value, sign * evaluation.Bound);
            throw new InvalidOperationException(FormattableString.Invariant(
                $"The oracle contradicts itself: v reaches {value}, beyond its bound {bound}."));
        }
    }

    /// <summary>Forgets the value and the bound, after they have contradicted each other. The point stays.</summary>
    public void Withdraw() => (Value, Bound, Multipliers) = (double.NegativeInfinity, double.PositiveInfinity, null);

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
}
