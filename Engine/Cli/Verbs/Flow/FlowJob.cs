namespace Boxstep.Cli;

/// <summary>What the runs of the flow verb have in common: the edits of a network, and its tables.</summary>
internal abstract class FlowJob(FlowNetwork network) : IJob
{
    protected FlowNetwork Network { get; } = network;

    protected string Size => $"{Summary.Count(Network.NodeCount, "node")}, {Summary.Count(Network.ArcCount, "arc")}";

    public virtual long PivotsSoFar => 0;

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

    protected SolutionTable ArcTable() => new SolutionTable("arcs", Network.ArcCount)
        .Add("from", arc => Network.Tails[arc] + 1)
        .Add("to", arc => Network.Heads[arc] + 1);

    /// <summary>Adds the reduced costs to the arcs' table, and returns the nodes'.</summary>
    protected SolutionTable WithDuals(SolutionTable arcs, FlowResult optimum)
    {
        arcs.Add("reducedCost", arc => optimum.ReducedCost(new Arc(arc)));
        return new SolutionTable("nodes", Network.NodeCount)
            .Add("potential", node => optimum.Potential(new Node(node)));
    }
}
