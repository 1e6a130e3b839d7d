namespace Boxstep;

/// <summary>
/// Gives a network with charges to <see cref="MipSolver"/> when its own search has little prospect. That search has
/// the far cheaper nodes, but no cuts. So it goes first, and is stopped if doubling its nodes hardly narrows the gap.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="stop">Stops the network's search.</param>
/// <param name="listener">Is passed the reports of both searches.</param>
internal sealed class FixedChargeHandOver(
    ConstrainedFlowProblem problem, CancellationTokenSource stop, IProgress<BranchAndBoundProgress>? listener)
    : IProgress<BranchAndBoundProgress>
{
    /// <summary>The search goes on while each doubling of its nodes leaves less than this share of the gap.</summary>
    private const double SlowestNarrowing = 0.7;

    /// <summary>An arc that can carry more gets an indicator constraint, and no row with its capacity.</summary>
    private const double LargestCapacity = 1e9;

    /// <summary>
    /// A search that ends within twice so many nodes is over before branch-and-cut has left its root.
    /// </summary>
    private const long NodesAtFirstLook = 1000;

    private long nextLook = NodesAtFirstLook;
    private double gapAtLastLook = double.PositiveInfinity;

    /// <summary>Whether it has stopped the network's search.</summary>
    public bool IsDue { get; private set; }

    /// <summary>The work of branch-and-cut.</summary>
    public MipStatistics Statistics { get; private set; }

    public void Report(BranchAndBoundProgress value)
    {
        listener?.Report(value);
        if (value.Nodes < nextLook)
            return;
        var gap = value.Objective - value.Bound;
        IsDue = gap > SlowestNarrowing * gapAtLastLook
            && WholeProgram.Fits(WholeFlowProgram.Size(problem.Network, new SideArcs(problem)));
        (nextLook, gapAtLastLook) = (2 * value.Nodes, gap);
        if (IsDue)
            stop.Cancel();
    }

    /// <summary>
    /// Goes on from the solution and the bound of the network's search, and keeps them if they stay best.
    /// </summary>
    public RelaxedFlow Finish(
        BranchAndBoundResult<FlowMix> found, SideArcs side, double[] capacities, BoxstepOptions options,
        Deadline deadline)
    {
        var (program, flows, _) = WholeFlowProgram.WithoutCharges(problem.Network, side);
        var (start, choices) = (new Dictionary<Variable, double>(), new List<(int Arc, Variable IsOpen)>());
        for (var place = 0; place < side.Count; place++)
        {
            if (side.Charges[place] == 0)
                continue;
            var (flow, isOpen) = (flows[side.Arcs[place]], program.AddBinary(side.Charges[place]));
            if (capacities[place] <= LargestCapacity)
                program.AddConstraint(flow <= capacities[place] * isOpen);
            else
                program.Conditions.AddIndicator(isOpen, false, flow <= 0);
            start[isOpen] = found.Solution.OnSideArcs[place] > 0 ? 1 : 0;
            choices.Add((side.Arcs[place], isOpen));
        }

        // Half of the gap is left for the check on the network's own data.
        var limits =
            new MipOptions { Gap = options.Gap / 2, TimeLimit = deadline.Remaining, Threads = options.Threads };
        var relay = ProgressRelay.To(listener, (MipProgress state) => new BranchAndBoundProgress
        {
            Objective = Math.Min(found.Objective, state.Objective),
            Bound = Math.Max(found.Bound, state.Bound),
            Nodes = found.Nodes + state.Nodes,
        });
        var result = new MipSolver(program, limits).Solve(start, relay, deadline.Token);
        Statistics = result.Statistics;
        if (result.Status is SolveStatus.Infeasible or SolveStatus.Unbounded)
            return new(SolveStatus.Stalled, found.Bound) { Flow = found.Solution };

        var best = found.Solution;
        if (result.HasSolution && result.Objective < found.Objective)
        {
            var amounts = Array.ConvertAll(flows, result.Value);
            foreach (var (arc, _) in choices.Where(choice => result.Value(choice.IsOpen) == 0))
                amounts[arc] = 0;
            best = new FlowMix(SparseFlow.Of(amounts, problem.Network.Costs, side, []));
        }

        return new(result.Status, Math.Min(found.Objective, Math.Max(found.Bound, result.Bound))) { Flow = best };
    }
}
