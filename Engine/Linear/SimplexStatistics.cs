namespace Boxstep;

/// <summary>The work of one simplex solve.</summary>
public readonly record struct SimplexStatistics : IJsonObject
{
    /// <summary>The number of simplex iterations.</summary>
    public long Pivots { get; internal init; }

    /// <summary>The number of times that a basis was factorised afresh.</summary>
    public int Factorizations { get; internal init; }

    /// <summary>Whether the solve went on from a basis: that of an earlier solve, or one that the caller set.</summary>
    public bool WarmStart { get; internal init; }

    /// <summary>The time that the solve took.</summary>
    public TimeSpan Elapsed { get; internal init; }

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Pivots), Pivots), (nameof(Factorizations), Factorizations), (nameof(WarmStart), WarmStart),
        (nameof(Elapsed), Elapsed),
    ];

    internal SimplexStatistics FollowedBy(SimplexStatistics next) => this with
    {
        Pivots = Pivots + next.Pivots,
        Factorizations = Factorizations + next.Factorizations,
        Elapsed = Elapsed + next.Elapsed,
    };
}
