namespace Boxstep;

/// <summary>The work of one solve of a network.</summary>
public readonly record struct FlowStatistics : IJsonObject
{
    /// <summary>The pivots of the network simplex, the searches of out-of-kilter, or a maximum flow's pushes.</summary>
    public long Pivots { get; internal init; }

    /// <summary>Whether the solve went on from an earlier one, or from a given state.</summary>
    public bool WarmStart { get; internal init; }

    /// <summary>The time that the solve took.</summary>
    public TimeSpan Elapsed { get; internal init; }

    (string, object?)[] IJsonObject.Properties() =>
        [(nameof(Pivots), Pivots), (nameof(WarmStart), WarmStart), (nameof(Elapsed), Elapsed)];
}
