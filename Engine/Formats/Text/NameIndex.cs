namespace Boxstep;

/// <summary>
/// Numbers distinct names from 0 in order of arrival, and finds a name without making a string of it.
/// </summary>
internal sealed class NameIndex
{
    private readonly List<string> names = [];

    // Open addressing, at most half full. A slot holds a name's number plus one, or 0.
    private int[] slots = new int[16];

    public int Count => names.Count;

    public IReadOnlyList<string> Names => names;

    public string this[int index] => names[index];

    /// <summary>The name's number, or -1.</summary>
    public int IndexOf(ReadOnlySpan<char> name) => slots[SlotOf(name)] - 1;

    /// <summary>Gives the name the next number, unless it has one already.</summary>
    public bool TryAdd(string name)
    {
        var slot = SlotOf(name);
        if (slots[slot] != 0)
            return false;

        names.Add(name);
        slots[slot] = names.Count;
        if (2 * names.Count > slots.Length)
        {
            slots = new int[4 * slots.Length];
            for (var i = 0; i < names.Count; i++)
                slots[SlotOf(names[i])] = i + 1;
        }
        return true;
    }

    private int SlotOf(ReadOnlySpan<char> name)
    {
        var mask = slots.Length - 1;
        var slot = string.GetHashCode(name) & mask;
        while (slots[slot] != 0 && !name.SequenceEqual(names[slots[slot] - 1]))
            slot = (slot + 1) & mask;
        return slot;
    }
}
