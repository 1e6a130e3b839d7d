namespace Boxstep;

/// <summary>
/// The evaluator of the search's second lane, with bounds and a relaxation of its own. After each round the two lanes
/// exchange their global bounds, their conflicts and their pseudo-costs. Cuts travel with the nodes' bases.
/// </summary>
internal sealed class SecondSolver : INodeEvaluator<MipNode, double[]>
{
    private readonly NodeSolver solver;
    private readonly SolutionVerifier verifier;

    public SecondSolver(NodeState main, PresolvedProgram stage, SolutionVerifier verifier)
    {
        var state = new NodeState(
            main.Program, new SolutionKeeper(stage, verifier, main.Solutions.Incumbent), main.Settings);
        state.History.Inherit(main.History, [.. Enumerable.Range(0, main.Program.ColumnCount)], double.MaxValue);
        state.Domain.TakeGlobalBounds(main.Domain);
        (main.IsShared, state.IsShared) = (true, true);
        (solver, this.verifier) = (new NodeSolver(state), verifier);
    }

    public long Pivots => solver.Pivots + verifier.Pivots;

    public NodeOutcome<MipNode> Evaluate(
        MipNode node, Incumbent<double[]> incumbent, CancellationToken cancellationToken)
    {
        (solver.State.Solutions.Incumbent, solver.State.Relaxation.Token) = (incumbent, cancellationToken);
        try
        {
            return solver.Evaluate(node);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            solver.Reset();
            throw;
        }
    }

    public void ShareWith(NodeState main)
    {
        main.TakeLessons(solver.State);
        solver.State.TakeLessons(main);
    }
}
