using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// A minimum-cost flow problem: find the cheapest flows, within the bounds of the arcs, such that the flow out of each
/// node less the flow into it is the node's supply. It may be edited between solves, and several solvers may share it.
/// </summary>
/// <remarks>
/// Numbers are at most 1e100 in size, so that no sum of products overflows; only an upper bound may be infinite. A
/// call that breaks this rule, or names a node or arc that does not exist, throws <see cref="ArgumentException"/> and
/// changes nothing.
/// </remarks>
public sealed class FlowNetwork
{
    internal const double Largest = 1e100;

    private SupplyTotal insideSupply;

    /// <summary>Makes a network without arcs.</summary>
    /// <param name="nodeCount">The number of nodes to begin with, all without supply.</param>
    /// <param name="arcCapacity">The number of arcs to keep room for.</param>
    public FlowNetwork(int nodeCount = 0, int arcCapacity = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(nodeCount);
        ArgumentOutOfRangeException.ThrowIfNegative(arcCapacity);
        (NodeCount, Mark) = (nodeCount, new NetworkMark(this));
        Supplies = new double[nodeCount];
        ResizeArcs(arcCapacity);
    }

    /// <summary>The number of nodes.</summary>
    public int NodeCount { get; private set; }

    /// <summary>The number of arcs.</summary>
    public int ArcCount { get; private set; }

    /// <summary>
    /// The node that stands for the rest of the world, from the first <see cref="AddInflow"/> or
    /// <see cref="AddOutflow"/> on. Its supply is whatever makes all supplies add up to zero.
    /// </summary>
    public Node? Outside { get; private set; }

    /// <summary>What the handles of one network, and of its clones, have in common.</summary>
    internal NetworkMark Mark { get; private init; }

    // The solvers read these arrays in place. They may be longer than the counts.
    internal double[] Supplies { get; private set; }

    internal int[] Tails { get; private set; } = [];

    internal int[] Heads { get; private set; } = [];

    internal double[] Costs { get; private set; } = [];

    internal double[] Lowers { get; private set; } = [];

    internal double[] Uppers { get; private set; } = [];

    internal FlowEditLog Edits { get; } = new();

    /// <summary>Whether every cost is a whole number, and always has been.</summary>
    internal bool HasWholeCosts { get; private set; } = true;

    /// <summary>Adds a node. A negative supply is a demand.</summary>
    public Node AddNode(double supply = 0)
    {
        Check(supply);
        if (NodeCount == Supplies.Length)
            Supplies = Resized(Supplies, Math.Max(4, 2 * NodeCount));
        Supplies[NodeCount] = supply;
        var node = new Node(NodeCount++) { Mark = Mark };
        Rebalance(0, supply);
        return node;
    }

    /// <summary>Adds an arc. Loops and parallel arcs are allowed.</summary>
    /// <param name="tail">The node that it leaves.</param>
    /// <param name="head">The node that it enters.</param>
    /// <param name="cost">The cost of each unit of flow.</param>
    /// <param name="lower">The least flow.</param>
    /// <param name="upper">The greatest flow.</param>
    public Arc AddArc(Node tail, Node head, double cost, double lower = 0, double upper = double.PositiveInfinity)
    {
        var (from, to, arc) = (IndexOf(tail), IndexOf(head), ArcCount);
        Check(cost);
        CheckBounds(lower, upper);
        if (arc == Tails.Length)
            ResizeArcs(arc + arc / 2 + 4);
        (Tails[arc], Heads[arc], Costs[arc], Lowers[arc], Uppers[arc]) = (from, to, cost, lower, upper);
        HasWholeCosts &= double.IsInteger(cost);
        return new Arc(ArcCount++) { Mark = Mark };
    }

    /// <summary>
    /// Adds a supply that is a limit, such as a plant's capacity: an arc from <see cref="Outside"/>, whose flow is the
    /// amount supplied. The first such arc adds that node.
    /// </summary>
    /// <param name="node">The node that is supplied.</param>
    /// <param name="cost">The cost of each unit.</param>
    /// <param name="lower">The least amount.</param>
    /// <param name="upper">The greatest amount.</param>
    public Arc AddInflow(Node node, double cost = 0, double lower = 0, double upper = double.PositiveInfinity) =>
        AddArc(OutsideFor(node, cost, lower, upper), node, cost, lower, upper);

    /// <summary>Adds a demand that is a limit: an arc to <see cref="Outside"/>, as for an inflow.</summary>
    /// <param name="node">The node that the flow leaves.</param>
    /// <param name="cost">The cost of each unit, which is negative for a sale.</param>
    /// <param name="lower">The least amount.</param>
    /// <param name="upper">The greatest amount.</param>
    public Arc AddOutflow(Node node, double cost = 0, double lower = 0, double upper = double.PositiveInfinity) =>
        AddArc(node, OutsideFor(node, cost, lower, upper), cost, lower, upper);

    /// <summary>The node that an arc leaves.</summary>
    public Node GetTail(Arc arc) => new(Tails[IndexOf(arc)]) { Mark = Mark };

    /// <summary>The node that an arc enters.</summary>
    public Node GetHead(Arc arc) => new(Heads[IndexOf(arc)]) { Mark = Mark };

    /// <summary>The cost of each unit of flow on an arc.</summary>
    public double GetCost(Arc arc) => Costs[IndexOf(arc)];

    /// <summary>The least flow on an arc.</summary>
    public double GetLower(Arc arc) => Lowers[IndexOf(arc)];

    /// <summary>The greatest flow on an arc.</summary>
    public double GetUpper(Arc arc) => Uppers[IndexOf(arc)];

    /// <summary>The flow out of a node less the flow into it.</summary>
    public double GetSupply(Node node) => Supplies[IndexOf(node)];

    /// <summary>Changes the cost of an arc.</summary>
    public void SetCost(Arc arc, double cost)
    {
        Check(cost);
        if (GetCost(arc) == cost)
            return;
        Costs[arc.Index] = cost;
        HasWholeCosts &= double.IsInteger(cost);
        Edits.Add(arc.Index);
    }

    /// <summary>Changes the bounds of an arc. Bounds of 0 and 0 close it.</summary>
    public void SetBounds(Arc arc, double lower, double upper)
    {
        CheckBounds(lower, upper);
        if (GetLower(arc) == lower && GetUpper(arc) == upper)
            return;
        (Lowers[arc.Index], Uppers[arc.Index]) = (lower, upper);
        Edits.Add(arc.Index);
    }

    /// <summary>Changes the least flow on an arc.</summary>
    public void SetLower(Arc arc, double lower) => SetBounds(arc, lower, GetUpper(arc));

    /// <summary>Changes the greatest flow on an arc.</summary>
    public void SetUpper(Arc arc, double upper) => SetBounds(arc, GetLower(arc), upper);

    /// <summary>
    /// Changes the supply of a node other than <see cref="Outside"/>. Unless the supplies add up to zero, no flow is
    /// feasible.
    /// </summary>
    public void SetSupply(Node node, double supply)
    {
        Check(supply);
        var old = GetSupply(node);
        if (old == supply)
            return;
        if (node == Outside)
            throw new ArgumentException("The supply of the outside follows from those of the others.", nameof(node));
        Supplies[node.Index] = supply;
        Edits.Add(~node.Index);
        Rebalance(old, supply);
    }

    /// <summary>Makes a copy that shares nothing with this network. The same handles serve both.</summary>
    public FlowNetwork Clone() => new()
    {
        NodeCount = NodeCount,
        ArcCount = ArcCount,
        Supplies = Supplies[..NodeCount],
        Tails = Tails[..ArcCount],
        Heads = Heads[..ArcCount],
        Costs = Costs[..ArcCount],
        Lowers = Lowers[..ArcCount],
        Uppers = Uppers[..ArcCount],
        HasWholeCosts = HasWholeCosts,
        Mark = Mark,
        Outside = Outside,
        insideSupply = insideSupply,
    };

    /// <summary>The numbers of nodes and arcs.</summary>
    public override string ToString() => $"{ResultText.Count(NodeCount, "node")}, {ResultText.Count(ArcCount, "arc")}";

    /// <summary>Makes a clone equal to its original again, by as few edits as it takes.</summary>
    internal void CatchUpWith(FlowNetwork original)
    {
        Outside = null;
        while (NodeCount < original.NodeCount)
            AddNode();
        while (ArcCount < original.ArcCount)
            AddArc(new Node(original.Tails[ArcCount]), new Node(original.Heads[ArcCount]), 0);
        for (var node = 0; node < NodeCount; node++)
            SetSupply(new Node(node), original.Supplies[node]);
        (Outside, insideSupply) = (original.Outside, original.insideSupply);
        for (var arc = 0; arc < ArcCount; arc++)
        {
            SetCost(new Arc(arc), original.Costs[arc]);
            SetBounds(new Arc(arc), original.Lowers[arc], original.Uppers[arc]);
        }
    }

    internal int IndexOf(Node node, [CallerArgumentExpression(nameof(node))] string name = "") =>
        Mark.IndexOf(node, NodeCount, name);

    internal int IndexOf(Arc arc) => Mark.IndexOf(arc, ArcCount);

    internal static void Check(double value, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        if (!(Math.Abs(value) <= Largest))
            throw new ArgumentOutOfRangeException(name, value, "The number must be finite, and at most 1e100 in size.");
    }

    private static void CheckBounds(double lower, double upper)
    {
        Check(lower);
        if (!double.IsPositiveInfinity(upper))
            Check(upper);
        if (upper < lower)
            throw new ArgumentOutOfRangeException(nameof(upper), upper, "The upper bound is below the lower bound.");
    }

    private static T[] Resized<T>(T[] values, int length)
    {
        Array.Resize(ref values, length);
        return values;
    }

    /// <summary>The outside, which is added only once the arc is known to be valid.</summary>
    private Node OutsideFor(Node node, double cost, double lower, double upper)
    {
        IndexOf(node);
        Check(cost);
        CheckBounds(lower, upper);
        if (Outside is null)
        {
            Outside = AddNode();
            Rebalance(0, 0, isAfresh: true);
        }

        return Outside.Value;
    }

    /// <summary>Lets the outside, if there is one, make up for a change of another node's supply.</summary>
    private void Rebalance(double old, double supply, bool isAfresh = false)
    {
        if (Outside is not { Index: var outside })
            return;
        insideSupply.Replace(old, supply);
        if (isAfresh || insideSupply.IsWorn)
        {
            insideSupply = default;
            for (var node = 0; node < NodeCount; node++)
                insideSupply.Replace(0, node == outside ? 0 : Supplies[node]);
        }

        Supplies[outside] = 0 - insideSupply.Value;
        Edits.Add(~outside);
    }

    private void ResizeArcs(int length) => (Tails, Heads, Costs, Lowers, Uppers) = (Resized(Tails, length),
        Resized(Heads, length), Resized(Costs, length), Resized(Lowers, length), Resized(Uppers, length));
}
