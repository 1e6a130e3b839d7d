namespace Boxstep;

/// <summary>How a <see cref="ConstrainedFlowProblem"/> is reduced to a sequence of plain networks.</summary>
public enum DecompositionDirection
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
