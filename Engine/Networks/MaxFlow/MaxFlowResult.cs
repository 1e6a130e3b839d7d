using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>A maximum flow, and the minimum cut that proves it. Later edits and solves do not change it.</summary>
/// <remarks>Asking for what the result does not hold throws <see cref="InvalidOperationException"/>.</remarks>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class MaxFlowResult : IJsonObject
{
    private readonly NetworkMark mark;
    private readonly int[] tails = [], heads = [];
    private readonly double[] flows = [];
    private readonly bool[] isOnSourceSide = [];
    private readonly double objective;
    private readonly Arc[]? path;

    /// <summary>A result without a flow.</summary>
    internal MaxFlowResult(SolveStatus status, Arc[]? path = null) => (Status, this.path) = (status, path);

    internal MaxFlowResult(FlowNetwork network, double[] flows, bool[] isOnSourceSide, double objective)
    {
        // The ends of an arc never change, so they need no copy.
        (Status, mark, tails, heads) = (SolveStatus.Optimal, network.Mark, network.Tails, network.Heads);
        (this.flows, this.isOnSourceSide, this.objective) = (flows, isOnSourceSide, objective);
    }

    /// <summary>How the solve ended. It is never infeasible.</summary>
    public SolveStatus Status { get; }

    /// <summary>The work that it took. Its pivots are pushes of flow along an arc.</summary>
    public FlowStatistics Statistics { get; internal set; }

    /// <summary>Whether there are a flow and a cut, as there are when the status is optimal.</summary>
    public bool HasSolution => Status == SolveStatus.Optimal;

    /// <summary>The value of the flow, which is the capacity of the cut.</summary>
    public double Objective => Held(objective);

    /// <summary>The flows, by the index of the arc.</summary>
    public IReadOnlyList<double> Flows => field ??= Array.AsReadOnly(Held(flows));

    /// <summary>The nodes on the source's side of the cut, in order.</summary>
    public IReadOnlyList<Node> SourceSide => field ??=
        [.. Enumerable.Range(0, Held(isOnSourceSide).Length).Where(v => isOnSourceSide[v]).Select(v => new Node(v))];

    /// <summary>The arcs from the source's side to the sink's, and those that carry a negative flow that way.</summary>
    public IReadOnlyList<Arc> CutArcs => field ??=
        [.. Enumerable.Range(0, Held(flows).Length).Where(IsInCut).Select(arc => new Arc(arc))];

    /// <summary>The proof of unboundedness: the arcs, in order, of a path to the sink that has no limit.</summary>
    public IReadOnlyList<Arc> UnlimitedPath => path ?? throw Missing(SolveStatus.Unbounded);

    /// <summary>The flow on an arc.</summary>
    public double Flow(Arc arc) => Held(flows)[mark.IndexOf(arc, flows.Length)];

    /// <summary>Whether a node is on the source's side of the cut.</summary>
    public bool IsOnSourceSide(Node node) => Held(isOnSourceSide)[mark.IndexOf(node, isOnSourceSide.Length)];

    /// <summary>The status and the value.</summary>
    public override string ToString() => ResultText.Of(Status, HasSolution ? objective : null);

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Status), Status), (nameof(HasSolution), HasSolution),
        (nameof(Objective), HasSolution ? objective : null), (nameof(Flows), HasSolution ? flows : null),
        (nameof(SourceSide), HasSolution ? SourceSide.Select(node => node.Index) : null),
        (nameof(CutArcs), HasSolution ? CutArcs.Select(arc => arc.Index) : null),
        (nameof(UnlimitedPath), path?.Select(arc => arc.Index)), (nameof(Statistics), Statistics),
    ];

    private bool IsInCut(int arc) =>
        isOnSourceSide[tails[arc]] != isOnSourceSide[heads[arc]] && (isOnSourceSide[tails[arc]] || flows[arc] < 0);

    private T Held<T>(T value) => HasSolution ? value : throw Missing(SolveStatus.Optimal);

    private InvalidOperationException Missing(SolveStatus needed) =>
        new($"That needs the status {needed}, and this result is {Status}.");
}
