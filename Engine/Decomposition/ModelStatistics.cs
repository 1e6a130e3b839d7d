namespace Boxstep;

/// <summary>The work of one solve of a <see cref="ModelSolver"/>, over all its phases and nodes.</summary>
public sealed record ModelStatistics : IJsonObject
{
    internal ModelStatistics(BoxstepStatistics driver) =>
        (OracleCalls, Boxes, Cuts, Pivots) = (driver.OracleCalls, driver.Boxes, driver.Cuts, driver.Pivots);

    /// <inheritdoc cref="BoxstepStatistics.OracleCalls"/>
    public long OracleCalls { get; }

    /// <inheritdoc cref="BoxstepStatistics.Boxes"/>
    public long Boxes { get; }

    /// <inheritdoc cref="BoxstepStatistics.Cuts"/>
    public long Cuts { get; }

    /// <inheritdoc cref="BoxstepStatistics.Pivots"/>
    public long Pivots { get; }

    /// <summary>The pivots on blocks, scenarios or networks; 0 if the subproblems are solved without any.</summary>
    public long SubproblemPivots { get; internal init; }

    /// <summary>The nodes of the branch-and-bound; 0 if there was no search.</summary>
    public long Nodes { get; internal init; }

    /// <summary>
    /// Whether the solve was finished on the whole program, because rounding errors kept the decomposition from a proof
    /// or a network's charges called for cuts. Its pivots are then among the <see cref="SubproblemPivots"/>.
    /// </summary>
    public bool SolvedWhole { get; internal init; }

    /// <summary>Whether the solve was given a start, or went on from an earlier one of the same solver.</summary>
    public bool WarmStart { get; internal init; }

    /// <summary>The time that the solve took.</summary>
    public TimeSpan Elapsed { get; internal init; }

    private (long, long, long, long, long, long, bool) Counts =>
        (OracleCalls, Boxes, Cuts, Pivots, SubproblemPivots, Nodes, SolvedWhole);

    /// <summary>Whether the counts of work are the same, whatever the time and the start.</summary>
    public bool Equals(ModelStatistics? other) => Counts == other?.Counts;

    /// <inheritdoc/>
    public override int GetHashCode() => Counts.GetHashCode();

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(OracleCalls), OracleCalls), (nameof(Boxes), Boxes), (nameof(Cuts), Cuts), (nameof(Pivots), Pivots),
        (nameof(SubproblemPivots), SubproblemPivots), (nameof(Nodes), Nodes), (nameof(SolvedWhole), SolvedWhole),
        (nameof(WarmStart), WarmStart), (nameof(Elapsed), Elapsed),
    ];
}
