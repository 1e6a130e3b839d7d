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

    /// <summary>Makes a network without arcs.</summary>
    /// <param name="nodeCount">The number of nodes to begin with, all without supply.</param>
    /// <param name="arcCapacity">The number of arcs to keep room for.</param>
    public FlowNetwork(int nodeCount = 0, int arcCapacity = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(nodeCount);
        ArgumentOutOfRangeException.ThrowIfNegative(arcCapacity);
        NodeCount = nodeCount;
        Supplies = new double[nodeCount];
        ResizeArcs(arcCapacity);
    }

    /// <summary>The number of nodes.</summary>
    public int NodeCount { get; private set; }

    /// <summary>The number of arcs.</summary>
    public int ArcCount { get; private set; }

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
        return new Node(NodeCount++);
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
        return new Arc(ArcCount++);
    }

    /// <summary>The node that an arc leaves.</summary>
    public Node GetTail(Arc arc) => new(Tails[IndexOf(arc)]);

    /// <summary>The node that an arc enters.</summary>
    public Node GetHead(Arc arc) => new(Heads[IndexOf(arc)]);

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

    /// <summary>Changes the supply of a node. Unless the supplies add up to zero, no flow is feasible.</summary>
    public void SetSupply(Node node, double supply)
    {
        Check(supply);
        if (GetSupply(node) == supply)
            return;
        Supplies[node.Index] = supply;
        Edits.Add(~node.Index);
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
    };

    /// <summary>Makes a clone equal to its original again, by as few edits as it takes.</summary>
    internal void CatchUpWith(FlowNetwork original)
    {
        while (NodeCount < original.NodeCount)
            AddNode();
        while (ArcCount < original.ArcCount)
            AddArc(new Node(original.Tails[ArcCount]), new Node(original.Heads[ArcCount]), 0);
        for (var node = 0; node < NodeCount; node++)
            SetSupply(new Node(node), original.Supplies[node]);
        for (var arc = 0; arc < ArcCount; arc++)
        {
            SetCost(new Arc(arc), original.Costs[arc]);
            SetBounds(new Arc(arc), original.Lowers[arc], original.Uppers[arc]);
        }
    }

    internal int IndexOf(Node node, [CallerArgumentExpression(nameof(node))] string? name = null) =>
        (uint)node.Index < (uint)NodeCount
            ? node.Index
            : throw new ArgumentOutOfRangeException(name, node.Index, "The network has no such node.");

    internal int IndexOf(Arc arc) => (uint)arc.Index < (uint)ArcCount
        ? arc.Index
        : throw new ArgumentOutOfRangeException(nameof(arc), arc.Index, "The network has no such arc.");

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

    private void ResizeArcs(int length) => (Tails, Heads, Costs, Lowers, Uppers) = (Resized(Tails, length),
        Resized(Heads, length), Resized(Costs, length), Resized(Lowers, length), Resized(Uppers, length));
}
