namespace Boxstep;

/// <summary>A problem that <see cref="BranchAndBound"/> can search: it can bound, branch and offer solutions.</summary>
/// <typeparam name="TNode">
/// A part of the feasible set, with whatever helps to bound it, such as the point at which its parent ended.
/// </typeparam>
/// <typeparam name="TSolution">A feasible solution.</typeparam>
public interface IBranchingProblem<TNode, TSolution>
{
    /// <summary>Whether the objective is minimised or maximised.</summary>
    Sense Sense => Sense.Minimize;

    /// <summary>
    /// A number of which every solution's objective is a whole multiple, so that bounds can be rounded; 0 if there is
    /// none.
    /// </summary>
    double ObjectiveStep => 0;

    /// <summary>
    /// Bounds a node, and offers the solutions that it meets to the incumbent. It may stop as soon as its bound passes
    /// <see cref="Incumbent{TSolution}.Cutoff"/>, or the token is cancelled, which the time limit does too.
    /// </summary>
    /// <returns>A value that no solution in the node beats: the worst infinity if it has none.</returns>
    double Bound(TNode node, Incumbent<TSolution> incumbent, CancellationToken cancellationToken);

    /// <summary>
    /// Splits the node that was just bounded, and not pruned. The search dives into the first child. No children means
    /// that the node cannot be split, and its bound stays in the final one.
    /// </summary>
    IEnumerable<TNode> Branch(TNode node);
}
