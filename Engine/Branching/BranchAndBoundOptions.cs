namespace Boxstep;

/// <summary>When a search ends.</summary>
public sealed record BranchAndBoundOptions
{
    /// <summary>The search is optimal when |objective - bound| ≤ Gap × max(1, |objective|).</summary>
    public double Gap { get; init => field = OptionCheck.AtLeast(0, value); } = 1e-6;

    /// <summary>How long the search may take. Null is no limit.</summary>
    public TimeSpan? TimeLimit { get; init => field = OptionCheck.Limit(value); }

    /// <summary>How many nodes may be bounded. Null is no limit.</summary>
    public long? NodeLimit { get; init => field = OptionCheck.Limit(value, 0); }
}
