namespace Boxstep;

/// <summary>
/// The nodes from the root to the one in hand, each of which has the domain's level of its depth. To reach another
/// node, it goes back only as far as their common ancestor.
/// </summary>
internal sealed class NodePath(NodeState state)
{
    private readonly List<MipNode> nodes = [];
    private readonly Stack<MipNode> descent = new();

    /// <summary>Sets the domain to a node's bounds. False if propagation finds no wanted solution there.</summary>
    public bool TryMoveTo(MipNode node)
    {
        var domain = state.Domain;
        descent.Clear();
        var ancestor = node;
        while (ancestor.Parent is { } parent && (ancestor == node || !Holds(ancestor)))
        {
            descent.Push(ancestor);
            ancestor = parent;
        }

        // A jump is the time to bring in what has been found to hold everywhere.
        var isJump = descent.Count > 1 || ancestor.Depth < domain.Level - 1;
        for (; isJump && domain.HasPendingGlobalChanges && ancestor.Parent is { } parent; ancestor = parent)
            descent.Push(ancestor);
        domain.BacktrackTo(ancestor.Depth);
        nodes.RemoveRange(ancestor.Depth, nodes.Count - ancestor.Depth);
        if (!state.Propagate())
            return false;
        while (descent.TryPop(out var next))
        {
            var start = domain.TrailLength;
            nodes.Add(next);
            domain.Descend();
            domain.Tighten(next.Branching);
            foreach (var change in next.Deductions)
                domain.Tighten(change);
            if (!state.Propagate())
                return false;
            if (next == node)
                state.History.AddDeductions(node.Branching.Literal, domain.TrailLength - start);
        }

        return true;
    }

    /// <summary>Goes back to level 0.</summary>
    public void Reset()
    {
        nodes.Clear();
        state.Domain.BacktrackTo(0);
    }

    private bool Holds(MipNode node) => node.Depth <= nodes.Count && nodes[node.Depth - 1] == node;
}
