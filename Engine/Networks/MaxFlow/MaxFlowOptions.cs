namespace Boxstep;

/// <summary>The settings of a <see cref="MaxFlowSolver"/>.</summary>
public sealed record MaxFlowOptions
{
    /// <summary>The longest that one solve may take; null, the default, for no limit.</summary>
    public TimeSpan? TimeLimit { get; init => field = OptionCheck.Limit(value); }
}
