namespace Boxstep;

/// <summary>When a search ends.</summary>
public sealed record BranchAndBoundOptions
{
    /// <summary>The search is optimal when |objective - bound| ≤ Gap × max(1, |objective|).</summary>
    public double Gap
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(Gap));
    } = 1e-6;

    /// <summary>How long the search may take. Null is no limit.</summary>
    public TimeSpan? TimeLimit
    {
        get;
        init => field = value < TimeSpan.Zero ? throw new ArgumentOutOfRangeException(nameof(TimeLimit)) : value;
    }

    /// <summary>How many nodes may be bounded.</summary>
    public long NodeLimit
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(NodeLimit));
    } = long.MaxValue;
}
