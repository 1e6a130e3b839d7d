using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>Rows, or columns, in one doubly linked list for each count of entries.</summary>
internal sealed class CountBuckets
{
    // Items come first, and then a sentinel for each count that closes its list into a ring.
    private (int Previous, int Next)[] links = [];
    private int itemCount;

    public void Reset(int items, int largestCount)
    {
        itemCount = items;
        Growth.Ensure(ref links, items + largestCount + 1);
        for (var sentinel = items; sentinel <= items + largestCount; sentinel++)
            links[sentinel] = (sentinel, sentinel);
    }

    /// <summary>The first item with this count. Walk on with <see cref="Next"/> while <see cref="IsItem"/>.</summary>
    public int First(int count) => links[itemCount + count].Next;

    public int Next(int item) => links.At(item).Next;

    public bool IsItem(int link) => link < itemCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item, int count)
    {
        var sentinel = itemCount + count;
        var first = links[sentinel].Next;
        links.At(item) = (sentinel, first);
        links.At(first).Previous = links.At(sentinel).Next = item;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int item)
    {
        var (previous, next) = links[item];
        links.At(previous).Next = next;
        links.At(next).Previous = previous;
    }
}
