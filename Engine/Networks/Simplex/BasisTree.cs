namespace Boxstep;

/// <summary>
/// The spanning tree of the network simplex. Its root is one node more than the network has, and the nodes that hang
/// from the root do so by artificial arcs. The nodes are threaded in a ring, in preorder, so that a subtree is a
/// stretch of the ring (Barr, Glover and Klingman, 1979). All that is known of a tree arc is kept with the node below
/// it.
/// </summary>
/// <remarks>
/// Neither depths nor sizes are kept. Most pivots only move a few nodes that carry no flow, and would spend nearly all
/// their time on walking the cycle to keep those up to date.
/// </remarks>
internal sealed class BasisTree(int nodeCount)
{
    public const int Artificial = -1;
    private int visit;

    public int Root { get; } = nodeCount;

    public Branch[] Branches { get; } = new Branch[nodeCount + 1];

    /// <summary>The arc between each node and its parent.</summary>
    public int[] Arcs { get; } = new int[nodeCount + 1];

    public int[] Next { get; } = new int[nodeCount + 1];

    public int[] Previous { get; } = new int[nodeCount + 1];

    /// <summary>The last node of each node's subtree.</summary>
    public int[] Last { get; } = new int[nodeCount + 1];

    /// <summary>Counts the changes of shape.</summary>
    public long Edition { get; private set; }

    /// <summary>Works out the ring and the subtrees from the parents, in linear time.</summary>
    public void Thread()
    {
        Edition++;

        // Until the ring is made, Last holds each node's first child and Previous its next sibling.
        var (branches, firstChild, sibling) = (Branches, Last, Previous);
        Array.Fill(firstChild, -1);
        (branches[Root].Parent, Arcs[Root]) = (-1, Artificial);
        for (var node = Root - 1; node >= 0; node--)
            (sibling[node], firstChild[branches[node].Parent]) = (firstChild[branches[node].Parent], node);

        var (current, latest) = (Root, Root);
        do
        {
            (Next[latest], latest) = (current, current);
            if (firstChild[current] >= 0)
            {
                current = firstChild[current];
                continue;
            }
            for (; current != Root; current = branches[current].Parent)
            {
                Last[current] = latest;
                if (sibling[current] >= 0)
                {
                    current = sibling[current];
                    break;
                }
            }
        } while (current != Root);
        (Next[latest], Last[Root]) = (Root, latest);
        for (var node = 0; node <= Root; node++)
            Previous[Next[node]] = node;
    }

    /// <summary>
    /// The nearest common ancestor: two walks climb in step, until one comes to where the other has been.
    /// </summary>
    public int Apex(int first, int second)
    {
        var (branches, mark) = (Branches, NewVisit());
        for (; first >= 0 && second >= 0; (first, second) = (branches.At(first).Parent, branches.At(second).Parent))
        {
            if (branches.At(first).Visit == mark)
                return first;
            branches.At(first).Visit = mark;
            if (branches.At(second).Visit == mark)
                return second;
            branches.At(second).Visit = mark;
        }
        var node = Math.Max(first, second);
        while (branches[node].Visit != mark)
            node = branches[node].Parent;
        return node;
    }

    /// <summary>Whether a subtree has at most so many nodes, and a given node is not among them.</summary>
    public bool IsSmallAndLacks(int top, int most, int other)
    {
        for (int node = top, last = Last[top]; node != other && most > 0; node = Next[node], most--)
        {
            if (node == last)
                return true;
        }
        return false;
    }

    /// <summary>
    /// Cuts off the subtree of <paramref name="top"/>, and hangs it by its node <paramref name="hook"/> from the parent
    /// that <paramref name="branch"/> names. The time does not depend on the size of the subtree.
    /// </summary>
    public void Exchange(int top, int hook, int arc, Branch branch)
    {
        var (branches, last) = (Branches, Last);
        var parent = branch.Parent;
        Edition++;

        var (before, oldEnd) = (Previous[top], last[top]);
        Link(before, Next[oldEnd]);
        ReplaceLast(branches[top].Parent, oldEnd, before);

        var end = RethreadFrom(hook, top);
        for (var node = hook; ;)
        {
            (var old, branches[node]) = (branches[node], branch);
            (arc, Arcs[node]) = (Arcs[node], arc);
            last[node] = end;
            if (node == top)
                break;
            branch = new Branch(node, -old.Flow, -old.Upper, -old.Lower);
            node = old.Parent;
        }

        Link(end, Next[parent]);
        Link(parent, hook);
        ReplaceLast(parent, parent, end);
    }

    /// <summary>
    /// Threads a subtree as seen from a new top: each node on the way up to the old top follows, with what is left of
    /// its own stretch on either side of the one below. Returns the new last node.
    /// </summary>
    private int RethreadFrom(int newTop, int oldTop)
    {
        var end = Last[newTop];
        var (before, last, after) = (Previous[newTop], end, Next[end]);
        for (var node = newTop; node != oldTop;)
        {
            node = Branches[node].Parent;
            var beforeNode = Previous[node];
            Link(end, node);
            (end, before) = (before, beforeNode);
            if (Last[node] == last)
                continue;
            Link(end, after);
            end = last = Last[node];
            after = Next[last];
        }
        return end;
    }

    private void Link(int first, int second) => (Next[first], Previous[second]) = (second, first);

    private void ReplaceLast(int node, int old, int replacement)
    {
        for (; node >= 0 && Last[node] == old; node = Branches[node].Parent)
            Last[node] = replacement;
    }

    private int NewVisit()
    {
        if (visit == int.MaxValue)
        {
            for (var node = visit = 0; node <= Root; node++)
                Branches[node].Visit = 0;
        }
        return ++visit;
    }

    /// <summary>
    /// All that a walk towards the root reads, in half a cache line. The flow and its bounds count towards the root,
    /// whichever way the arc points.
    /// </summary>
    internal struct Branch(int parent, double flow, double lower, double upper)
    {
        public int Parent = parent;
        public int Visit;
        public double Flow = flow;
        public double Lower = lower;
        public double Upper = upper;
    }
}
