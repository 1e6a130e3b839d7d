namespace Boxstep;

/// <summary>
/// The number of nodes in each subtree. The dual method gains much by knowing them and keeps them up to date; after
/// primal pivots, which do not, they are counted again.
/// </summary>
internal sealed class SubtreeSizes(BasisTree tree)
{
    private readonly int[] sizes = new int[tree.Root + 1];
    private long edition = -1;

    public bool AreCurrent => edition == tree.Edition;

    public int this[int node] => sizes[node];

    /// <summary>The smaller of the numbers of nodes inside a subtree and outside it.</summary>
    public int SmallerSide(int node) => Math.Min(sizes[node], sizes.Length - sizes[node]);

    public void Count()
    {
        Array.Fill(sizes, 1);
        for (var node = tree.Previous[tree.Root]; node != tree.Root; node = tree.Previous[node])
            sizes[tree.Branches[node].Parent] += sizes[node];
        edition = tree.Edition;
    }

    /// <summary>Makes the sizes right for the <see cref="BasisTree.Exchange"/> that must follow.</summary>
    public void Anticipate(int top, int hook, int newParent, int apex)
    {
        var (sizes, branches, moved) = (this.sizes, tree.Branches, this.sizes[top]);
        for (var node = branches[top].Parent; node != apex; node = branches[node].Parent)
            sizes[node] -= moved;
        for (var node = newParent; node != apex; node = branches[node].Parent)
            sizes[node] += moved;
        for (int node = hook, below = 0; below < moved; node = branches[node].Parent)
            (sizes[node], below) = (moved - below, sizes[node]);
        edition++;
    }
}
