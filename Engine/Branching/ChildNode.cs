namespace Boxstep;

/// <summary>A node that branching has made, with what is already known about it.</summary>
/// <typeparam name="TNode">A part of the feasible set.</typeparam>
/// <param name="node">The child.</param>
public readonly struct ChildNode<TNode>(TNode node)
{
    /// <summary>The child.</summary>
    public TNode Node { get; } = node;

    /// <summary>A bound of its own, as strong branching gives. By default it has its parent's.</summary>
    /// <exception cref="ArgumentException">It is NaN.</exception>
    public double? Bound
    {
        get;
        init => field = value is double.NaN
            ? throw new ArgumentException("The bound of a node is NaN.", nameof(Bound))
            : value;
    }

    /// <summary>
    /// A guess at the objective of its best solution. Where children have one, the search mostly takes the node with
    /// the best estimate, backtracks within a dive, and gives a dive up when its bound has become poor.
    /// </summary>
    /// <exception cref="ArgumentException">It is NaN.</exception>
    public double? Estimate
    {
        get;
        init => field = value is double.NaN
            ? throw new ArgumentException("The estimate of a node is NaN.", nameof(Estimate))
            : value;
    }
}
