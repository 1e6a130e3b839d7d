namespace Boxstep;

/// <summary>
/// Lets the search use a problem that bounds and branches in two calls. Each node carries its parent's bound, so that
/// the problem is never asked to split a node that either bound prunes.
/// </summary>
internal sealed class BranchingProblemAdapter<TNode, TSolution>(IBranchingProblem<TNode, TSolution> problem)
    : INodeEvaluator<(TNode Node, double? ParentBound), TSolution>
{
    public Sense Sense => problem.Sense;

    public double ObjectiveStep => problem.ObjectiveStep;

    public NodeOutcome<(TNode Node, double? ParentBound)> Evaluate(
        (TNode Node, double? ParentBound) node, Incumbent<TSolution> incumbent, CancellationToken cancellationToken)
    {
        var bound = problem.Bound(node.Node, incumbent, cancellationToken);
        if (double.IsNaN(bound))
            throw new InvalidOperationException("The bound of a node is NaN.");
        if (node.ParentBound is { } inherited)
            bound = Sense == Sense.Minimize ? Math.Max(bound, inherited) : Math.Min(bound, inherited);
        if (cancellationToken.IsCancellationRequested || incumbent.CanPrune(bound))
            return new(bound);
        var children = problem.Branch(node.Node).Select(child => new ChildNode<(TNode, double?)>((child, bound)));
        return new(bound, [.. children]);
    }
}
