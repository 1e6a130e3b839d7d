namespace Boxstep.Cli;

/// <summary>A run of the flow verb on a network without side constraints.</summary>
internal sealed class PlainFlowJob(FlowNetwork network, FlowOptions options, FlowState? start, Invocation run)
    : FlowJob(network)
{
    private readonly FlowSolver solver = new(network, options);
    private FlowResult result = null!;

    private double? Objective => result.Status == SolveStatus.Optimal ? result.Objective : null;

    public static FlowState StateIn(SavedSolution saved, FlowNetwork network)
    {
        var flows = saved.Numbers("arcs", "flow", network.ArcCount);
        var potentials = saved.Has("nodes", "potential") ? saved.Numbers("nodes", "potential", network.NodeCount) : [];
        return flows.Concat(potentials).All(number => Math.Abs(number) <= FlowNetwork.Largest)
            ? new FlowState(flows, potentials)
            : throw saved.Error("a flow or a potential is above 1e100 in size");
    }

    public override void Solve()
    {
        if (start is not null)
            solver.RestoreState(start);
        SolveAgain();
    }

    public override Resolve SolveAgain()
    {
        result = solver.Solve(result, run.PivotProgress, run.Token);
        return new Resolve(result.Status, Objective, result.Statistics.Pivots);
    }

    public override Answer Describe() => new(result.Status)
    {
        Problem = Size,
        Objective = Objective,
        Bound = Objective,
        Pivots = result.Statistics.Pivots,
        Details = result.Status switch
        {
            SolveStatus.Infeasible =>
            [
                new("cutNodes", Numbers(result.Cut.ToArray().Select(node => node.Index).Order())),
                new("cutExcess", result.CutExcess),
            ],
            SolveStatus.Unbounded =>
                [new("cycleArcs", Numbers(result.NegativeCycle.ToArray().Select(arc => arc.Index)))],
            _ => [],
        },
        Tables = Tables,
    };

    private SolutionTable[] Tables()
    {
        if (result.Status == SolveStatus.Infeasible)
        {
            var cut = result.Cut.ToArray().ToHashSet();
            return [new SolutionTable("nodes", Network.NodeCount)
                .Add("inCut", node => cut.Contains(new Node(node)) ? 1 : 0)];
        }
        if (result.Status is not (SolveStatus.Optimal or SolveStatus.Unbounded))
            return [];
        var arcs = ArcTable().Add("flow", arc => result.Flows[arc]);
        if (result.Status == SolveStatus.Optimal)
            return [arcs, WithDuals(arcs, result.ReducedCost, result.Potential)];
        var cycle = result.NegativeCycle.ToArray().ToHashSet();
        return [arcs.Add("inCycle", arc => cycle.Contains(new Arc(arc)) ? 1 : 0)];
    }
}
