namespace Boxstep.Cli;

/// <summary>What the runs of the flow verb have in common: the edits of a network, and its tables.</summary>
internal abstract class FlowJob(FlowNetwork network) : IJob
{
    protected FlowNetwork Network { get; } = network;

    protected string Size => $"{Summary.Count(Network.NodeCount, "node")}, {Summary.Count(Network.ArcCount, "arc")}";

    public abstract void Solve();

    public abstract Answer Describe();

    public abstract Resolve SolveAgain();

    public virtual void Apply(Change change)
    {
        if (change.Kind == ChangeKind.Cost)
            Network.SetCost(new Arc(change.Target), change.Value);
        else if (change.Kind == ChangeKind.Supply)
            Network.SetSupply(new Node(change.Target), change.Value);
        else if (double.IsNegativeInfinity(change.Lower))
            throw new ArgumentException(
                "an arc's lower bound must be finite; give the other direction an arc of its own");
        else if (change.Upper < change.Lower)
            throw new ArgumentException("the upper bound is below the lower bound");
        else
            Network.SetBounds(new Arc(change.Target), change.Lower, change.Upper);
    }

    /// <summary>Nodes or arcs by their numbers from 1.</summary>
    protected static string[] Numbers(IEnumerable<int> indices) => [.. indices.Select(index => $"{index + 1}")];

    protected SolutionTable ArcTable() => new SolutionTable("arcs", Network.ArcCount)
        .Add("from", arc => Network.GetTail(new Arc(arc)).Index + 1)
        .Add("to", arc => Network.GetHead(new Arc(arc)).Index + 1);

    /// <summary>Adds the reduced costs to the arcs' table, and returns the nodes'.</summary>
    protected SolutionTable WithDuals(SolutionTable arcs, Func<Arc, double> reducedCost, Func<Node, double> potential)
    {
        arcs.Add("reducedCost", arc => reducedCost(new Arc(arc)));
        return new SolutionTable("nodes", Network.NodeCount).Add("potential", node => potential(new Node(node)));
    }
}
