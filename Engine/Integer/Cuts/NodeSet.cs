using System.Numerics;

namespace Boxstep;

/// <summary>
/// Rows read as the nodes of a network: inflow − outflow ≥ demand, where each term is a flow above its column's lower
/// bound. A column that flows out of one row and equally into another is an arc within the set. The set's net demand
/// has to come in through the other inflows, and none of them need bring more than the demand that it can reach.
/// </summary>
internal sealed class NodeSet(SeparationPoint point)
{
    /// <summary>The nodes with a demand are the bits of a word.</summary>
    private const int MostDemands = 64;

    private readonly List<Node> nodes = [];
    private readonly List<double> demands = [];
    private readonly List<Inflow> inflows = [];
    private readonly List<int> flowing = [];
    private readonly List<(int Tail, int Next)> innerArcs = [];
    private readonly Stack<int> pending = new();
    private readonly int[] rowStamps = new int[point.Program.RowCount];
    private readonly OpenEnd[] openEnds = new OpenEnd[point.ColumnCount];
    private int stamp;
    private double size;

    public int Count => nodes.Count;

    public bool IsFull => demands.Count == MostDemands;

    /// <summary>The demands less the supplies.</summary>
    public double NetDemand { get; private set; }

    /// <summary>
    /// The inflows from outside that carry flow at the point, by their places for <see cref="InflowAt"/>.
    /// </summary>
    public List<int> Flowing => flowing;

    /// <summary>The entries visited so far.</summary>
    public long Work { get; private set; }

    public Inflow InflowAt(int place) => inflows[place];

    public bool Contains(int row) => rowStamps[row] == stamp;

    /// <summary>The demand that an inflow can reach within the set.</summary>
    public double Reach(in Inflow inflow) => nodes[inflow.Head].ReachedDemand;

    /// <summary>The net demand, less what rounding may have added to it.</summary>
    public double SafeDemand => NetDemand - MipTolerances.RelativeEquality * size;

    /// <summary>All inflows from outside.</summary>
    public IEnumerable<Inflow> Boundary => inflows.Where(inflow => !inflow.IsInner);

    public void Clear()
    {
        nodes.Clear();
        demands.Clear();
        inflows.Clear();
        flowing.Clear();
        innerArcs.Clear();
        (stamp, NetDemand, size) = (stamp + 1, 0, 0);
    }

    /// <summary>Adds a multiple of a row, whose demand is given.</summary>
    public void Add(int row, double multiple, double demand)
    {
        var (node, reached) = (nodes.Count, demand > 0 ? 1UL << demands.Count : 0);
        if (demand > 0)
            demands.Add(demand);
        (rowStamps[row], NetDemand, size) = (stamp, NetDemand + demand, size + Math.Abs(demand));
        nodes.Add(new Node(0, 0, FirstInnerArc: -1));
        var terms = point.Program.Matrix.Row(row);
        Work += terms.Length + flowing.Count;
        foreach (var (column, entry) in terms)
            reached |= AddTerm(node, column, multiple * entry);
        flowing.RemoveAll(place => inflows[place].IsInner);
        Spread(node, reached);
    }

    /// <returns>The demands that the node reaches through this term.</returns>
    private ulong AddTerm(int node, int column, double weight)
    {
        ref var end = ref openEnds[column];
        if (end.Stamp == stamp && end.Weight == -weight)
        {
            var (tail, head) = weight > 0 ? (end.Node, node) : (node, end.Node);
            if (weight < 0)
                inflows[end.Inflow] = inflows[end.Inflow] with { IsInner = true };
            innerArcs.Add((tail, nodes[head].FirstInnerArc));
            (nodes[head], end.Stamp) = (nodes[head] with { FirstInnerArc = innerArcs.Count - 1 }, 0);
            return nodes[head].Reached;
        }

        end = new OpenEnd(stamp, node, inflows.Count, weight);
        if (weight < 0)
            return 0;
        if (point.Values[column] - point.Lower(column) > MipTolerances.DataError)
            flowing.Add(inflows.Count);
        inflows.Add(new Inflow(column, weight, node, IsInner: false));
        return 0;
    }

    /// <summary>Lets a node reach some demands, and so all nodes that reach it.</summary>
    private void Spread(int start, ulong reached)
    {
        for (pending.Push(start); pending.TryPop(out var next); Work++)
        {
            var node = nodes[next];
            if ((reached & ~node.Reached) == 0)
                continue;
            for (var bits = reached & ~node.Reached; bits != 0; bits &= bits - 1)
                node.ReachedDemand += demands[BitOperations.TrailingZeroCount(bits)];
            nodes[next] = node with { Reached = node.Reached | reached };
            for (var arc = node.FirstInnerArc; arc >= 0; arc = innerArcs[arc].Next)
                pending.Push(innerArcs[arc].Tail);
        }
    }

    /// <summary>The flow <c>Weight</c> × (<c>Column</c> − its lower bound) into the node <c>Head</c>.</summary>
    internal readonly record struct Inflow(int Column, double Weight, int Head, bool IsInner);

    private record struct Node(ulong Reached, double ReachedDemand, int FirstInnerArc);

    /// <summary>A column's last term in the set, while no other has cancelled it.</summary>
    private record struct OpenEnd(int Stamp, int Node, int Inflow, double Weight);
}
