using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>The outcome of a solve of a network, with its proof. Later edits and solves do not change it.</summary>
/// <remarks>Asking for what the result does not hold throws <see cref="InvalidOperationException"/>.</remarks>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class FlowResult : IJsonObject
{
    private double[] flows = [], costs = [], potentials = [];
    private int[] tails = [], heads = [];
    private Node[] cut = [];
    private Arc[] cycle = [];
    private NetworkMark mark;
    private int cutSize;
    private double objective, cutExcess;
    private (ArcFlows? Source, long Edition) copied;

    internal FlowResult()
    {
    }

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; private set; }

    /// <summary>The work that it took.</summary>
    public FlowStatistics Statistics { get; private set; }

    /// <summary>Whether there is a feasible flow: when optimal, and when unbounded.</summary>
    public bool HasSolution => Status is SolveStatus.Optimal or SolveStatus.Unbounded;

    /// <summary>The cost of the flow. Needs <see cref="HasSolution"/>.</summary>
    public double Objective => HasSolution ? objective : throw Missing(SolveStatus.Optimal);

    /// <summary>The flows, by the index of the arc. Needs <see cref="HasSolution"/>.</summary>
    public ReadOnlySpan<double> Flows => HasSolution ? flows : throw Missing(SolveStatus.Optimal);

    /// <summary>
    /// The optimal potentials, by the index of the node. Moving a unit of supply from node j to node i changes the cost
    /// by at least the potential of i less that of j.
    /// </summary>
    public ReadOnlySpan<double> Potentials => If(SolveStatus.Optimal, potentials);

    /// <summary>The proof of infeasibility: nodes whose net supply the arcs across their border cannot carry.</summary>
    public ReadOnlySpan<Node> Cut => If(SolveStatus.Infeasible, cut).AsSpan(0, cutSize);

    /// <summary>
    /// If positive, by how much the net supply of the <see cref="Cut"/> exceeds the most that can leave it. If
    /// negative, by how much it falls short of the least that must leave it.
    /// </summary>
    public double CutExcess => If(SolveStatus.Infeasible, cutExcess);

    /// <summary>
    /// The proof of unboundedness: the arcs, in order, of a cycle of negative cost and no capacity limit.
    /// </summary>
    public ReadOnlySpan<Arc> NegativeCycle => If(SolveStatus.Unbounded, cycle);

    /// <summary>The flow on an arc; see <see cref="Flows"/>.</summary>
    public double Flow(Arc arc) => Flows[mark.IndexOf(arc, Flows.Length)];

    /// <summary>The potential of a node; see <see cref="Potentials"/>.</summary>
    public double Potential(Node node) => Potentials[mark.IndexOf(node, Potentials.Length)];

    /// <summary>
    /// The arc's cost, less the potential of its tail, plus that of its head. It is positive only at the lower bound
    /// and negative only at the upper, and it is the price of that bound.
    /// </summary>
    public double ReducedCost(Arc arc)
    {
        var index = mark.IndexOf(arc, If(SolveStatus.Optimal, costs).Length);
        return costs[index] + (potentials[heads[index]] - potentials[tails[index]]);
    }

    /// <summary>The status and the cost.</summary>
    public override string ToString() => ResultText.Of(Status, HasSolution ? objective : null);

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Status), Status), (nameof(HasSolution), HasSolution),
        (nameof(Objective), HasSolution ? objective : null), (nameof(Flows), HasSolution ? flows : null),
        (nameof(Potentials), Status == SolveStatus.Optimal ? potentials : null),
        (nameof(Cut), Status == SolveStatus.Infeasible ? cut.Take(cutSize).Select(node => node.Index) : null),
        (nameof(CutExcess), Status == SolveStatus.Infeasible ? cutExcess : null),
        (nameof(NegativeCycle), Status == SolveStatus.Unbounded ? cycle.Select(arc => arc.Index) : null),
        (nameof(Statistics), Statistics),
    ];

    internal void Take(FlowAlgorithm algorithm, SolveStatus status, FlowStatistics statistics)
    {
        (Status, Statistics, mark) = (status, statistics, algorithm.Network.Mark);
        if (copied.Source != algorithm.Flows)
        {
            // The ends of an arc never change, so they need no copy.
            (tails, heads, copied) = (algorithm.Network.Tails, algorithm.Network.Heads, (algorithm.Flows, 0));
            flows = GC.AllocateUninitializedArray<double>(algorithm.ArcCount);
            costs = GC.AllocateUninitializedArray<double>(algorithm.ArcCount);
            (potentials, cut) = (new double[algorithm.NodeCount], new Node[algorithm.NodeCount]);
        }
        if (HasSolution)
        {
            objective = algorithm.Objective;
            algorithm.Flows.Update(flows, costs, copied.Edition);
            algorithm.Potentials.CopyTo(potentials);
            copied.Edition = algorithm.Flows.Edition;
        }
        if (status == SolveStatus.Infeasible)
        {
            algorithm.Cut.Nodes.CopyTo(cut);
            (cutSize, cutExcess) = (algorithm.Cut.Nodes.Length, algorithm.Cut.Excess);
        }
        if (status == SolveStatus.Unbounded)
            cycle = [.. algorithm.Cycle];
    }

    private T If<T>(SolveStatus needed, T value) => Status == needed ? value : throw Missing(needed);

    private InvalidOperationException Missing(SolveStatus needed) =>
        new($"That needs the status {needed}, and this result is {Status}.");
}
