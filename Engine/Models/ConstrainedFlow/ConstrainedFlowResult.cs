namespace Boxstep;

/// <summary>The outcome of a solve of a <see cref="ConstrainedFlowProblem"/>. Later edits do not change it.</summary>
/// <remarks>Asking for what the result does not hold throws <see cref="InvalidOperationException"/>.</remarks>
public sealed class ConstrainedFlowResult
{
    internal ConstrainedFlowResult()
    {
    }

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>The direction that was taken: by price or by resource.</summary>
    public FlowDirection Direction { get; internal init; }

    /// <summary>
    /// Whether a feasible flow was found. A solve that was stopped may have one; an unbounded one has none.
    /// </summary>
    public bool HasSolution => Solution is not null;

    /// <summary>The cost of that flow, with the charges of the arcs that it uses.</summary>
    public double Objective => Found.Cost;

    /// <summary>The flows, by the index of the arc.</summary>
    public ReadOnlySpan<double> Flows => Found.Flows;

    /// <summary>
    /// A cost that no feasible flow is below; -∞ if none was proved, and +∞ if there is no such flow.
    /// </summary>
    public double Bound { get; internal init; }

    /// <summary>Whether the driver found a <see cref="Point"/>.</summary>
    public bool HasPoint => BestPoint is not null;

    /// <summary>
    /// The driver's best point, from which a related solve can start. By price, it is the price of each resource. By
    /// resource, it is the capacity of each arc that uses any, in the order of the arcs. With charges, it belongs to
    /// the relaxation at the root of the search.
    /// </summary>
    public IReadOnlyList<double> Point => BestPoint ?? throw Missing("point");

    /// <summary>Whether <see cref="Price"/> is known, as it is at the optimum of a problem without charges.</summary>
    public bool HasPrices => Prices is not null;

    /// <summary>The work of the driver, over all nodes of the search.</summary>
    public BoxstepStatistics Statistics { get; internal init; } = new();

    /// <summary>The pivots or searches of the network method.</summary>
    public long NetworkPivots { get; internal init; }

    /// <summary>The nodes of the search; 0 if no arc has a charge.</summary>
    public long Nodes { get; internal init; }

    internal (double[] Flows, double[] Uses, double Cost)? Solution { get; init; }

    internal IReadOnlyList<double>? BestPoint { get; init; }

    internal IReadOnlyList<double>? Prices { get; init; }

    private (double[] Flows, double[] Uses, double Cost) Found => Solution ?? throw Missing("solution");

    /// <summary>The flow on an arc.</summary>
    public double Flow(Arc arc) => At(Found.Flows, arc.Index, nameof(arc));

    /// <summary>How much of a resource the flow uses.</summary>
    public double Use(FlowResource resource) => At(Found.Uses, resource.Index, nameof(resource));

    /// <summary>What one more unit of a resource would save, at most. It is never negative.</summary>
    public double Price(FlowResource resource) =>
        At(Prices ?? throw Missing("prices"), resource.Index, nameof(resource));

    private static double At(IReadOnlyList<double> values, int index, string name) => (uint)index < (uint)values.Count
        ? values[index]
        : throw new ArgumentOutOfRangeException(name, index, "It was not in the problem that was solved.");

    private InvalidOperationException Missing(string what) => new($"The solve ended as {Status}, with no {what}.");
}
