using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// A four-way heap of nodes, keyed by non-negative distances. Such doubles order as their bits do, so keys are
/// compared as integers, and the least of four children is found by arithmetic: a search spends most of its time on
/// mispredicted branches otherwise. Unused places hold the largest key, so no family is ever incomplete.
/// </summary>
/// <remarks>Nothing is checked: a node is below the count given at construction, and is in the heap at most once.</remarks>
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
        Raise(At(places, node), node, BitConverter.DoubleToInt64Bits(key));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RemoveLeast()
    {
        var (keys, nodes, places) = (this.keys, this.nodes, this.places);
        var least = At(nodes, 0);
        nint last = --Count, hole = 0;
        var (key, node) = (At(keys, last), At(nodes, last));
        At(keys, last) = Unused;
        if (last == 0)
            return least;

        // The last entry nearly always belongs at the bottom, so the hole sinks all the way before it is filled.
        for (nint first = 1; first < last; first = 4 * hole + 1)
        {
            var left = first + (At(keys, first + 1) < At(keys, first) ? 1 : 0);
            var right = first + 2 + (At(keys, first + 3) < At(keys, first + 2) ? 1 : 0);
            var child = left + ((right - left) & ((At(keys, right) - At(keys, left)) >> 63));
            var moved = At(nodes, (nint)child);
            At(keys, hole) = At(keys, (nint)child);
            At(nodes, hole) = moved;
            At(places, moved) = (int)hole;
            hole = (nint)child;
        }
        Raise(hole, node, key);
        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Raise(nint hole, int node, long key)
    {
        var (keys, nodes, places) = (this.keys, this.nodes, this.places);
        while (hole > 0)
        {
            var parent = (hole - 1) >> 2;
            if (At(keys, parent) <= key)
                break;
            var moved = At(nodes, parent);
            At(keys, hole) = At(keys, parent);
            At(nodes, hole) = moved;
            At(places, moved) = (int)hole;
            hole = parent;
        }
        At(keys, hole) = key;
        At(nodes, hole) = node;
        At(places, node) = (int)hole;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At<T>(T[] array, nint index) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), index);
}
