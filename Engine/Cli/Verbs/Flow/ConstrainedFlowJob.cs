namespace Boxstep.Cli;

/// <summary>A run of the flow verb on a network with resources or charges.</summary>
internal sealed class ConstrainedFlowJob(ConstrainedFlowProblem problem, ConstrainedFlowOptions options,
    double[]? start, Invocation run) : FlowJob(problem.Network)
{
    private readonly ConstrainedFlowSolver solver = new(problem, options);
    private ConstrainedFlowResult result = new();

    private double? Objective => result.HasSolution ? result.Objective : null;

    private long Pivots => result.NetworkPivots + result.Statistics.Pivots;

    /// <summary>
    /// The saved prices, or the saved flows as capacities: a solution of either direction serves both.
    /// </summary>
    public static double[] PointIn(SavedSolution saved, ConstrainedFlowProblem problem, FlowDirection direction)
    {
        if (direction == FlowDirection.Price)
            return saved.Numbers("resources", "price", problem.ResourceCount);
        var (flows, side) = (saved.Numbers("arcs", "flow", problem.Network.ArcCount), new SideArcs(problem));
        return Array.ConvertAll(side.Arcs[..side.ConstrainedCount], arc => flows[arc]);
    }

    public override void Solve() => result = solver.Solve(start, run.Progress, run.Token);

    public override void Apply(Change change)
    {
        if (change is { Kind: ChangeKind.Bounds, Lower: < 0 } && problem.Charges.ContainsKey(change.Target))
            throw new ArgumentException("an arc with a charge cannot have a negative lower bound");
        base.Apply(change);
    }

    public override Resolve SolveAgain()
    {
        result = solver.Solve(cancellationToken: run.Token);
        return new Resolve(result.Status, Objective, Pivots);
    }

    public override Answer Describe() => new(result.Status, result.Statistics)
    {
        Problem = $"{Size}, {problem.ResourceCount} resources, {problem.ChargeCount} charges",
        Objective = Objective,
        Bound = double.IsFinite(result.Bound) ? result.Bound : null,
        Pivots = Pivots,
        Details =
        [
            new("by", result.Direction == FlowDirection.Price ? "price" : "resource"),
            .. problem.ChargeCount > 0 ? new Detail[] { new("nodes", result.Nodes) } : [],
        ],
        Tables = Tables,
    };

    private IEnumerable<SolutionTable> Tables()
    {
        if (result.HasSolution)
        {
            var arcs = ArcTable().Add("flow", arc => result.Flows[arc]);
            if (problem.ChargeCount > 0)
                arcs.Add("charge", arc => result.Flows[arc] > 0 ? problem.GetCharge(new Arc(arc)) : 0);
            var nodes = result.HasPrices && SolveAtPrices() is { Status: SolveStatus.Optimal } duals
                ? WithDuals(arcs, duals)
                : null;
            yield return arcs;
            if (nodes is not null)
                yield return nodes;
        }
        var prices = result.Prices ?? (result.Direction == FlowDirection.Price ? result.BestPoint : null);
        yield return new SolutionTable("resources", problem.ResourceCount)
            .Add("use", i => result.HasSolution ? result.Use(new FlowResource(i)) : double.NaN)
            .Add("limit", i => problem.Limits[i])
            .Add("price", i => prices?[i] ?? double.NaN);
    }

    /// <summary>The rest of the dual solution is that of the network in which the resources are paid for.</summary>
    private FlowResult SolveAtPrices()
    {
        var priced = Network.Clone();
        for (var i = 0; i < problem.ResourceCount; i++)
        {
            foreach (var (arc, amount) in problem.Uses[i])
                priced.Costs[arc] += amount * result.Price(new FlowResource(i));
        }
        return new FlowSolver(priced).Solve(run.Token);
    }
}
