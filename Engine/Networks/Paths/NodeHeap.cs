using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// A four-way heap of nodes, keyed by non-negative distances. Such doubles order as their bits do, so keys are
/// compared as integers, and the least of four children is found by arithmetic: a search spends most of its time on
/// mispredicted branches otherwise. Unused places hold the largest key, so no family is ever incomplete.
/// </summary>
/// <remarks>Nothing is checked: a node must be below the given count, and in the heap at most once.</remarks>
internal struct NodeHeap
{
    private const long Unused = long.MaxValue;
    private readonly long[] keys;
    private readonly int[] nodes;
    private readonly int[] places;

    public NodeHeap(int nodeCount)
    {
        keys = new long[nodeCount + 4];
        nodes = new int[nodeCount + 4];
        places = new int[nodeCount];
        Array.Fill(keys, Unused);
    }

    public int Count { readonly get; private set; }

    public readonly ReadOnlySpan<int> Nodes => nodes.AsSpan(0, Count);

    public readonly double LeastKey => BitConverter.Int64BitsToDouble(keys[0]);

    public void Clear()
    {
        keys.AsSpan(0, Count).Fill(Unused);
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, double key) => Raise(Count++, node, BitConverter.DoubleToInt64Bits(key));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Decrease(int node, double key) =>
        Raise(places.At(node), node, BitConverter.DoubleToInt64Bits(key));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RemoveLeast()
    {
        var (keys, nodes, places) = (this.keys, this.nodes, this.places);
        var least = nodes.At(0);
        int last = --Count, hole = 0;
        var (key, node) = (keys.At(last), nodes.At(last));
        keys.At(last) = Unused;
        if (last == 0)
            return least;

        // The last entry nearly always belongs at the bottom, so the hole sinks all the way before it is filled.
        for (int first = 1; first < last; first = 4 * hole + 1)
        {
            var left = first + (keys.At(first + 1) < keys.At(first) ? 1 : 0);
            var right = first + 2 + (keys.At(first + 3) < keys.At(first + 2) ? 1 : 0);
            var child = left + ((right - left) & (int)((keys.At(right) - keys.At(left)) >> 63));
            var moved = nodes.At(child);
            keys.At(hole) = keys.At(child);
            nodes.At(hole) = moved;
            places.At(moved) = hole;
            hole = child;
        }
        Raise(hole, node, key);
        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Raise(int hole, int node, long key)
    {
        var (keys, nodes, places) = (this.keys, this.nodes, this.places);
        while (hole > 0)
        {
            var parent = (hole - 1) >> 2;
            if (keys.At(parent) <= key)
                break;
            var moved = nodes.At(parent);
            keys.At(hole) = keys.At(parent);
            nodes.At(hole) = moved;
            places.At(moved) = hole;
            hole = parent;
        }
        keys.At(hole) = key;
        nodes.At(hole) = node;
        places.At(node) = hole;
    }
}
