namespace Boxstep.Cli;

/// <summary>A run of the flow verb on a maximum flow.</summary>
internal sealed class MaxFlowJob(FlowNetwork network, Node source, Node sink, Invocation run) : FlowJob(network)
{
    private readonly MaxFlowSolver solver = new(network, source, sink, new() { TimeLimit = run.TimeLimit });
    private MaxFlowResult result = null!;

    /// <summary>The most that one more arc can carry back from the sink to the source.</summary>
    public static LinearProgram WholeProgram(FlowNetwork network, Node source, Node sink)
    {
        var closed = network.Clone();
        closed.AddArc(sink, source, cost: 1);
        var program = new ConstrainedFlowProblem(closed).ToLinearProgram();
        program.Sense = Sense.Maximize;
        return program;
    }

    public override void Solve() => SolveAgain();

    public override void Apply(Change change)
    {
        if (change.Kind != ChangeKind.Bounds)
            throw new ArgumentException("a maximum flow takes only 'bounds' and 'solve'");
        if (change.Lower > 0 || change.Upper < 0)
            throw new ArgumentException("in a maximum flow, an arc's bounds must allow a flow of 0");
        base.Apply(change);
    }

    public override Resolve SolveAgain()
    {
        result = solver.Solve(run.PivotProgress, run.Token);
        return new Resolve(result.Status, result.HasSolution ? result.Objective : null, result.Statistics.Pivots);
    }

    public override Answer Describe() => new(result.Status)
    {
        Problem = Size,
        Objective = result.HasSolution ? Enumerable.Range(0, Network.ArcCount).Sum(FlowIntoSink) : null,
        Bound = result.HasSolution ? result.Objective : null,
        Pivots = result.Statistics.Pivots,
        Details = result.Status switch
        {
            SolveStatus.Optimal => [new("cutArcs", Numbers(result.CutArcs.Select(arc => arc.Index)))],
            SolveStatus.Unbounded => [new("pathArcs", Numbers(result.UnlimitedPath.Select(arc => arc.Index)))],
            _ => [],
        },
        Tables = Tables,
    };

    private double FlowIntoSink(int arc) =>
        result.Flows[arc] * ((Network.GetHead(new(arc)) == sink ? 1 : 0) - (Network.GetTail(new(arc)) == sink ? 1 : 0));

    private SolutionTable[] Tables()
    {
        if (!result.HasSolution)
            return [];
        var cut = result.CutArcs.ToHashSet();
        return
        [
            ArcTable().Add("flow", arc => result.Flows[arc]).Add("inCut", arc => cut.Contains(new Arc(arc)) ? 1 : 0),
            new SolutionTable("nodes", Network.NodeCount)
                .Add("onSourceSide", node => result.IsOnSourceSide(new Node(node)) ? 1 : 0),
        ];
    }
}
