namespace Boxstep.Cli;

/// <summary>A run of the flow verb on a network with resources or charges.</summary>
internal sealed class ConstrainedFlowJob(ConstrainedFlowSolver solver, double[]? start, Invocation run)
    : FlowJob(solver.Problem.Network)
{
    private readonly ConstrainedFlowProblem problem = solver.Problem;
    private ConstrainedFlowResult result = null!;

    /// <summary>
    /// The saved prices, or the saved flows as capacities: a solution of either direction serves both.
    /// </summary>
    public static double[] PointIn(
        SavedSolution saved, ConstrainedFlowProblem problem, DecompositionDirection direction)
    {
        if (direction == DecompositionDirection.Price)
            return saved.Numbers("resources", "price", problem.ResourceCount);
        var (flows, side) = (saved.Numbers("arcs", "flow", problem.Network.ArcCount), new SideArcs(problem));
        return Array.ConvertAll(side.Arcs[..side.ConstrainedCount], arc => flows[arc]);
    }

    public override void Solve() => result = solver.Solve(start, run.Progress, run.Token);

    public override void Apply(Change change)
    {
        if (change is { Kind: ChangeKind.Bounds, Lower: < 0 } && problem.GetCharge(new(change.Target)) > 0)
            throw new ArgumentException("an arc with a charge cannot have a negative lower bound");
        base.Apply(change);
    }

    public override Resolve SolveAgain()
    {
        result = solver.Solve(cancellationToken: run.Token);
        return Resolve.Of(result);
    }

    public override Answer Describe() => Answer.Of(result) with
    {
        Problem = $"{Size}, {Summary.Count(problem.ResourceCount, "resource")}, "
            + Summary.Count(problem.ChargeCount, "charge"),
        Details = [new("by", result.Direction == DecompositionDirection.Price ? "price" : "resource")],
        Tables = Tables,
    };

    private IEnumerable<SolutionTable> Tables()
    {
        if (result.HasSolution)
        {
            var arcs = ArcTable().Add("flow", arc => result.Flows[arc]);
            if (problem.ChargeCount > 0)
                arcs.Add("charge", arc => result.Flows[arc] > 0 ? problem.GetCharge(new Arc(arc)) : 0);
            var nodes = result.HasPotentials ? WithDuals(arcs, result.ReducedCost, result.Potential) : null;
            yield return arcs;
            if (nodes is not null)
                yield return nodes;
        }
        var trialPrices = result is { Direction: DecompositionDirection.Price, HasPoint: true } ? result.Point : null;
        yield return new SolutionTable("resources", problem.ResourceCount)
            .Add("use", i => result.HasSolution ? result.Use(new FlowResource(i)) : double.NaN)
            .Add("limit", i => problem.GetLimit(new FlowResource(i)))
            .Add("price", i => result.HasPrices ? result.Price(new FlowResource(i)) : trialPrices?[i] ?? double.NaN);
    }
}
