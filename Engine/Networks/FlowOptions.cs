namespace Boxstep;

/// <summary>The settings of a <see cref="FlowSolver"/>.</summary>
public sealed record FlowOptions
{
    /// <summary>The algorithm. The default is the network simplex.</summary>
    public FlowMethod Method { get; init => field = OptionCheck.Defined(value); }

    /// <summary>The longest that one solve may take; null, the default, for no limit.</summary>
    public TimeSpan? TimeLimit { get; init => field = OptionCheck.Limit(value); }
}
