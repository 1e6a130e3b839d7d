namespace Boxstep;

/// <summary>How far a solve by pivots has come. It has no objective or bound to show before its end.</summary>
public readonly record struct PivotProgress
{
    /// <summary>The pivots of this solve so far, as its statistics will count them.</summary>
    public long Pivots { get; internal init; }

    /// <summary>The time since the solve began.</summary>
    public TimeSpan Elapsed { get; internal init; }
}
