namespace Boxstep;

/// <summary>A node that is still to be evaluated. Its bound and estimate are turned to be minimised.</summary>
/// <param name="Node">The problem's node.</param>
/// <param name="Bound">The best bound known.</param>
/// <param name="Estimate">A guess at its best solution, if the problem makes one.</param>
/// <param name="Birth">The number of nodes that had been evaluated when it was made.</param>
internal readonly record struct OpenNode<TNode>(TNode Node, double Bound, double? Estimate, long Birth);
