namespace Boxstep;

/// <summary>How a <see cref="ConstrainedFlowProblem"/> is reduced to a sequence of plain networks.</summary>
public enum FlowDirection
{
    /// <summary>The solver chooses, by the numbers of resources and of arcs that use them.</summary>
    Automatic,

    /// <summary>
    /// Section 6: the driver seeks a price for each resource, which is added to the costs of its arcs.
    /// </summary>
    Price,

    /// <summary>
    /// Section 5: the driver shares the resources out, as a capacity for each arc that uses any. No amount may be
    /// negative.
    /// </summary>
    Resource,
}

/// <summary>The settings of a <see cref="ConstrainedFlowSolver"/>.</summary>
public sealed record ConstrainedFlowOptions
{
    /// <summary>Whether to decompose by price or by resource.</summary>
    public FlowDirection Direction
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(Direction));
    }

    /// <summary>The algorithm for the networks.</summary>
    public FlowMethod Method
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(Method));
    }

    /// <summary>
    /// The driver's options. Their gap and time limit hold for the whole solve. Their cutoff is not used, since the
    /// search sets its own.
    /// </summary>
    public BoxstepOptions Driver
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Driver));
    } = new();

    /// <summary>
    /// Whether a node of the search starts where its parent ended. Turned off only to measure the gain.
    /// </summary>
    internal bool WarmNodes { get; init; } = true;
}
