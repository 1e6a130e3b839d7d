using static Boxstep.OptionCheck;

namespace Boxstep;

/// <summary>How <see cref="BoxstepDriver"/> works. The defaults need no tuning; the rest follow the paper.</summary>
public sealed record BoxstepOptions
{
    private const double DefaultGap = 1e-6;

    /// <summary>The solve is optimal when |bound - value| ≤ Gap × max(<see cref="ValueScale"/>, |value|).</summary>
    public double Gap { get; init => field = AtLeast(0, value); } = DefaultGap;

    /// <summary>
    /// The size below which a value of v counts as zero. The default is 1; lower it for a function whose values are
    /// all tiny. A built-in model lowers it by itself when its costs are small.
    /// </summary>
    public double ValueScale
    {
        get;
        init => field = value is > 0 and < double.PositiveInfinity
            ? value
            : throw new ArgumentOutOfRangeException(nameof(ValueScale), value, "It must be finite and above 0.");
    } = 1;

    /// <summary>How long one solve may take. Null is no limit.</summary>
    public TimeSpan? TimeLimit { get; init => field = Limit(value); }

    /// <summary>The clock for <see cref="TimeLimit"/>.</summary>
    public TimeProvider TimeProvider { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } =
        TimeProvider.System;

    /// <summary>How many <see cref="BoxstepStatistics.OracleCalls"/> one solve may make. Null is no limit.</summary>
    public long? OracleCallLimit { get; init => field = Limit(value, 1); }

    /// <summary>After how many <see cref="BoxstepStatistics.Pivots"/> a solve stops. Null is no limit.</summary>
    public long? PivotLimit { get; init => field = Limit(value, 0); }

    /// <summary>
    /// The solve stops with <see cref="SolveStatus.Cutoff"/> at the first point whose value is at least this good.
    /// </summary>
    public double? Cutoff
    {
        get;
        init => field = value is { } cutoff ? AtLeast(double.NegativeInfinity, cutoff) : null;
    }

    /// <summary>The most subproblems that are solved at a time. The result does not depend on it.</summary>
    public int Threads { get; init => field = (int)AtLeast(1, value); } = Environment.ProcessorCount;

    /// <summary>How the next point is chosen. A <see cref="FixedBox"/> overrules it.</summary>
    public BoxstepMaster Master { get; init => field = Defined(value); }

    /// <summary>
    /// The paper's β: a box that reaches this far from its centre, and moves when its local problem is solved. An
    /// infinite one gives the classical cutting-plane method. Null gives the adaptive box.
    /// </summary>
    public double? FixedBox { get; init => field = value is { } size ? AtLeast(double.Epsilon, size) : null; }

    /// <summary>
    /// How far the first adaptive box, or the first proximal step, reaches. The more the start is trusted, the smaller
    /// this should be. Null lets the driver guess. It is finite; for an infinite box, see <see cref="FixedBox"/>.
    /// </summary>
    public double? InitialBox
    {
        get;
        init => field = value is null or (> 0 and < double.PositiveInfinity)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(InitialBox), value, "It must be finite and above 0.");
    }

    /// <summary>The paper's Δ of (3.5): a fixed box moves as soon as a point beats its centre by more.</summary>
    public double? EarlyMove { get; init => field = value is { } gain ? AtLeast(0, gain) : null; }

    /// <summary>Whether each move of the box is extended to the best point on its line (section 2).</summary>
    public bool LineSearch { get; init; }

    /// <summary>Which cuts are kept.</summary>
    public CutRetention CutRetention { get; init => field = Defined(value); }

    /// <summary>The number of cuts per component that <see cref="CutRetention.FixedPool"/> keeps.</summary>
    public int PoolSize { get; init => field = (int)AtLeast(1, value); } = 20;

    /// <summary>Whether the components' supports at a point are added up to one cut, as in the paper.</summary>
    public bool SingleCut { get; init; }

    /// <summary>
    /// Subgradient steps to take before the first box (section 7). Null lets the driver or the model choose.
    /// </summary>
    public SubgradientStart? SubgradientStart { get; init; }

    /// <summary>
    /// How far from the origin an optimum can lie. An oracle cannot show that v improves for ever, so v counts as
    /// unbounded when it still improves at a point with a coordinate larger than this.
    /// </summary>
    public double Horizon { get; init => field = Math.Min(1e100, AtLeast(double.Epsilon, value)); } = 1e12;

    /// <summary>
    /// How far a cut may lie on the wrong side of a reported value, relative to the size of its terms, before the
    /// oracle is refused as inconsistent.
    /// </summary>
    public double OracleTolerance { get; init => field = AtLeast(0, value); } = 1e-6;

    /// <summary>
    /// Whether to start with the tight tolerances that the driver otherwise takes up only after a stall. They are
    /// slower, and worth a try when a solution rebuilt from the weights is not accurate enough.
    /// </summary>
    public bool StartsStrict { get; init; }

    internal Precision FirstPrecision => StartsStrict ? Precision.Strict : Precision.Ordinary;

    /// <summary>What a model's last check allows: the driver's gap, and a little for rounding.</summary>
    internal double CheckedGap => 1.1 * Gap + DriverTolerances.RecoveryError;

    /// <summary>The gap, or the least that floating-point arithmetic can prove if that is more.</summary>
    internal double AttainableGap => Math.Max(Gap, DriverTolerances.Gap);

    /// <summary>What a gap of 1 amounts to around a value.</summary>
    internal double UnitAt(double value) => Math.Max(ValueScale, Math.Abs(value));

    /// <summary>The gap in absolute terms, around a value.</summary>
    internal double GapAt(double value) => AttainableGap * UnitAt(value);

    /// <summary>
    /// The gap that the steps go by, in absolute terms. A looser gap than the default only ends them sooner.
    /// </summary>
    internal double StepGapAt(double value) =>
        FixedBox is null ? Math.Min(AttainableGap, DefaultGap) * UnitAt(value) : GapAt(value);

    /// <summary>These options for a model with these costs, so that its unit of money does not matter.</summary>
    internal BoxstepOptions ScaledTo(ReadOnlySpan<double> costs) => this with
    {
        ValueScale = ValueScale * CostScale.Unit(costs),
        StartsStrict = StartsStrict || CostScale.Typical(costs) < DriverTolerances.SmallestOrdinaryCost,
    };
}
