namespace Boxstep;

/// <summary>When a search ends.</summary>
public sealed record BranchAndBoundOptions
{
    /// <summary>
    /// The search is optimal when |objective - bound| ≤ Gap × max(<see cref="ValueScale"/>, |objective|).
    /// </summary>
    public double Gap { get; init => field = OptionCheck.AtLeast(0, value); } = 1e-6;

    /// <summary>
    /// The size below which an objective counts as zero. The default is 1; lower it if all objectives are tiny.
    /// </summary>
    public double ValueScale
    {
        get;
        init => field = double.IsFinite(value)
            ? OptionCheck.AtLeast(double.Epsilon, value)
            : throw new ArgumentOutOfRangeException(nameof(ValueScale), value, "It must be finite.");
    } = 1;

    /// <summary>How long the search may take. Null is no limit.</summary>
    public TimeSpan? TimeLimit { get; init => field = OptionCheck.Limit(value); }

    /// <summary>How many nodes may be bounded. Null is no limit.</summary>
    public long? NodeLimit { get; init => field = OptionCheck.Limit(value, 0); }

    /// <summary>
    /// The most threads that a search uses. It takes a second one if its evaluator can
    /// <see cref="INodeEvaluator{TNode, TSolution}.Fork"/>. The result does not depend on it. The default is all cores.
    /// </summary>
    public int Threads { get; init => field = (int)OptionCheck.Limit(value, 1)!.Value; } = Environment.ProcessorCount;

    /// <summary>With so many open nodes, the search goes depth first.</summary>
    internal long OpenNodeLimit { get; init; } = long.MaxValue;

    /// <summary>For a model's search, which has the gap of its driver.</summary>
    internal static BranchAndBoundOptions Of(BoxstepOptions options, TimeSpan? timeLimit) =>
        new() { Gap = options.Gap, ValueScale = options.ValueScale, TimeLimit = timeLimit, Threads = options.Threads };
}
