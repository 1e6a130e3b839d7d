namespace Boxstep;

/// <summary>The bound of a node, and the children into which it splits.</summary>
/// <typeparam name="TNode">A part of the feasible set.</typeparam>
public sealed class NodeOutcome<TNode>
{
    /// <param name="bound">A value that no solution in the node beats: the worst infinity if it has none.</param>
    /// <param name="children">
    /// They cover every solution of the node that is worth finding. The search dives into the first. If there are none
    /// and the node is not pruned, its bound stays in the final one.
    /// </param>
    /// <exception cref="ArgumentException">The bound is NaN.</exception>
    public NodeOutcome(double bound, params ReadOnlySpan<ChildNode<TNode>> children)
    {
        if (double.IsNaN(bound))
            throw new ArgumentException("The bound of a node is NaN.", nameof(bound));
        (Bound, Children) = (bound, children.ToArray());
    }

    /// <summary>The same bound and children, for an outcome that gets its work last.</summary>
    internal NodeOutcome(NodeOutcome<TNode> other) =>
        (Bound, Children, IsRestart) = (other.Bound, other.Children, other.IsRestart);

    /// <summary>A value that no solution in the node beats.</summary>
    public double Bound { get; }

    /// <summary>The children, of which the search dives into the first.</summary>
    public IReadOnlyList<ChildNode<TNode>> Children { get; }

    /// <summary>
    /// The effort that the node took, in any unit but time, such as pivots. An evaluator and its fork get equal
    /// amounts. The default is 1.
    /// </summary>
    /// <exception cref="ArgumentException">It is not positive and finite.</exception>
    public double Work
    {
        get;
        init => field = value is > 0 and < double.PositiveInfinity
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Work), value, "It must be positive and finite.");
    } = 1;

    /// <summary>Whether the children cover the whole problem, and so take the place of all open nodes.</summary>
    internal bool IsRestart { get; init; }
}
