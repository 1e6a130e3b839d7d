namespace Boxstep;

/// <summary>The settings of a <see cref="MipSolver"/>.</summary>
public sealed record MipOptions
{
    /// <summary>
    /// A solution is optimal when |objective − bound| ≤ Gap × max(1, |objective|). Where the costs are smaller than 1,
    /// their size takes the place of the 1. The default is 1e-6, and no gap below 1e-8 is promised.
    /// </summary>
    public double Gap { get; init => field = OptionCheck.AtLeast(0, value); } = 1e-6;

    /// <summary>The longest that one solve may take. The default is no limit.</summary>
    public TimeSpan? TimeLimit { get; init => field = OptionCheck.Limit(value); }

    /// <summary>The most nodes that one solve may evaluate. The default is no limit.</summary>
    public long? NodeLimit { get; init => field = OptionCheck.Limit(value, 0); }

    /// <summary>
    /// About how many bytes the open nodes may take. At the limit the search goes depth first, and so opens few more.
    /// The default is 1 GiB.
    /// </summary>
    public long NodeMemoryLimit { get; init => field = OptionCheck.Limit(value, 0)!.Value; } = 1L << 30;

    /// <summary>
    /// The most threads that a solve uses; it has work for two. The result does not depend on it. The default is all
    /// cores.
    /// </summary>
    public int Threads { get; init => field = (int)OptionCheck.Limit(value, 1)!.Value; } = Environment.ProcessorCount;

    /// <summary>The parts of the method that are in use.</summary>
    internal MipFeatures Features { get; init; } = MipFeatures.All;
}
