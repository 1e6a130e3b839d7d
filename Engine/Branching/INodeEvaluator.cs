namespace Boxstep;

/// <summary>
/// A problem that <see cref="BranchAndBound"/> can search. It bounds a node and splits it in one call, so it need not
/// remember anything between calls.
/// </summary>
/// <typeparam name="TNode">
/// A part of the feasible set, with whatever helps to bound it, such as the point at which its parent ended.
/// </typeparam>
/// <typeparam name="TSolution">A feasible solution.</typeparam>
public interface INodeEvaluator<TNode, TSolution>
{
    /// <inheritdoc cref="IBranchingProblem{TNode, TSolution}.Sense"/>
    Sense Sense => Sense.Minimize;

    /// <inheritdoc cref="IBranchingProblem{TNode, TSolution}.ObjectiveStep"/>
    double ObjectiveStep => 0;

    /// <summary>
    /// Bounds a node, offers the solutions that it meets to the incumbent, and splits the node unless
    /// <see cref="Incumbent{TSolution}.CanPrune"/> holds for the bound. If the token is cancelled, which the time limit
    /// does too, it may return the bound that it has so far: the node then stays open, and its children are ignored.
    /// </summary>
    NodeOutcome<TNode> Evaluate(TNode node, Incumbent<TSolution> incumbent, CancellationToken cancellationToken);

    /// <summary>
    /// Makes a second evaluator, which gets some of the nodes and may run on another thread at the same time. The two
    /// must share nothing that either changes. The search asks between nodes, once its tree is wide.
    /// </summary>
    /// <returns>Null, which is the default, to go on alone for now.</returns>
    INodeEvaluator<TNode, TSolution>? Fork() => null;

    /// <summary>
    /// Called after each round of nodes, while neither this evaluator nor its fork runs. They may then tell each other
    /// what they have learnt.
    /// </summary>
    void Synchronize()
    {
    }
}
