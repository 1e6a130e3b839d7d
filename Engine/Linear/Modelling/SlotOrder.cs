namespace Boxstep;

/// <summary>
/// Some slots in a doubly linked list: any one can be removed, or moved to the end, in constant time.
/// </summary>
internal sealed class SlotOrder
{
    public const int None = -1;

    // Link 0 is the sentinel of a ring, and slot s has link s + 1. A link that is not in the ring points at itself.
    private (int Previous, int Next)[] links = [(0, 0)];

    public int First => links[0].Next - 1;

    public int Last => links[0].Previous - 1;

    public int After(int slot) => links[slot + 1].Next - 1;

    public int Before(int slot) => links[slot + 1].Previous - 1;

    public SlotOrder Clone() => new() { links = [.. links] };

    public void MoveToEnd(int slot)
    {
        var link = slot + 1;
        if (link >= links.Length)
            Grow(link + 1);
        Remove(slot);
        var last = links[0].Previous;
        links[link] = (last, 0);
        links[last].Next = links[0].Previous = link;
    }

    public void Remove(int slot)
    {
        var link = slot + 1;
        var (previous, next) = links[link];
        links[previous].Next = next;
        links[next].Previous = previous;
        links[link] = (link, link);
    }

    private void Grow(int length)
    {
        var old = links.Length;
        Growth.Ensure(ref links, length);
        for (var link = old; link < links.Length; link++)
            links[link] = (link, link);
    }
}
