namespace Boxstep;

/// <summary>The work of one solve of a <see cref="ModelSolver"/>, over all its phases and nodes.</summary>
public sealed record ModelStatistics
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
}
