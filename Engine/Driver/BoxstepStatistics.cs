namespace Boxstep;

/// <summary>The work of one solve of the driver.</summary>
public sealed record BoxstepStatistics : IJsonObject
{
    internal BoxstepStatistics()
    {
    }

    /// <summary>
    /// The rounds of the oracle: one at each point, and one more for an exact answer after a rough one.
    /// </summary>
    public long OracleCalls { get; internal init; }

    /// <summary>The centres that the box has had.</summary>
    public long Boxes { get; internal init; }

    /// <summary>The cuts that were added to the local problem.</summary>
    public long Cuts { get; internal init; }

    /// <summary>The simplex pivots on the local problem, and the proximal master's changes of its active set.</summary>
    public long Pivots { get; internal init; }

    /// <summary>The work of two solves together.</summary>
    internal BoxstepStatistics Plus(BoxstepStatistics other) => new()
    {
        OracleCalls = OracleCalls + other.OracleCalls,
        Boxes = Boxes + other.Boxes,
        Cuts = Cuts + other.Cuts,
        Pivots = Pivots + other.Pivots,
    };

    (string, object?)[] IJsonObject.Properties() =>
        [(nameof(OracleCalls), OracleCalls), (nameof(Boxes), Boxes), (nameof(Cuts), Cuts), (nameof(Pivots), Pivots)];
}
