namespace Boxstep;

/// <summary>The work of one solve of a <see cref="MipSolver"/>.</summary>
public readonly record struct MipStatistics : IJsonObject
{
    /// <summary>The nodes evaluated, without those of the heuristics' own searches.</summary>
    public long Nodes { get; internal init; }

    /// <summary>The pivots of all relaxations.</summary>
    public long Pivots { get; internal init; }

    /// <summary>The time that it took.</summary>
    public TimeSpan Elapsed { get; internal init; }

    (string, object?)[] IJsonObject.Properties() =>
        [(nameof(Nodes), Nodes), (nameof(Pivots), Pivots), (nameof(Elapsed), Elapsed)];
}
