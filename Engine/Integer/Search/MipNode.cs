namespace Boxstep;

/// <summary>A node of branch-and-cut: its parent's bounds, and one more.</summary>
internal sealed class MipNode(MipNode? parent = null, BoundChange branching = default)
{
    public MipNode? Parent => parent;

    public BoundChange Branching => branching;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    /// <summary>The parent's optimal basis, until the node has been evaluated.</summary>
    public LpBasis? Basis { get; set; }

    /// <summary>The bound of the parent's relaxation.</summary>
    public double ParentBound { get; init; }

    /// <summary>How far the branching moves its column from the parent's optimum.</summary>
    public double Distance { get; init; }

    /// <summary>The bounds that its evaluation found besides, and that propagation would not find again.</summary>
    public BoundChange[] Deductions { get; set; } = [];
}
