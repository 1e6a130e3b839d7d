namespace Boxstep;

/// <summary>
/// The variables, or the constraints, of a linear program: their bounds, names and order, and when each last changed.
/// </summary>
/// <remarks>
/// A slot's generation is odd while it is held and even while it is free, so a handle to a removed item never matches
/// again. Slots are also kept in order of their last change: any number of solvers can each find what is new to them
/// by walking back from the end, and no journal grows.
/// </remarks>
internal sealed class SlotTable(string noun, HandleFamily family)
{
    private SlotOrder byAge = new();
    private SlotOrder byChange = new();
    private Stack<int> free = new();
    private int[] generations = [];
    private double[] lower = [];
    private double[] upper = [];
    private long[] changedAt = [];
    private HandleLabel?[] labels = [];
    private Dictionary<string, int>? slotsByName;
    private long additions;

    /// <summary>The number of slots, held or free.</summary>
    public int SlotCount { get; private set; }

    public int Count => SlotCount - free.Count;

    /// <summary>Counts the changes so far.</summary>
    public long Version { get; private set; }

    public ReadOnlySpan<int> Generations => generations.AsSpan(0, SlotCount);

    /// <summary>Counts the additions and the removals so far.</summary>
    public long Turnover => 2 * additions - Count;

    /// <summary>The labels of the named items, by slot. It may end before the last slot.</summary>
    public ReadOnlySpan<HandleLabel?> Labels => labels;

    public ReadOnlySpan<double> Lowers => lower.AsSpan(0, SlotCount);

    public ReadOnlySpan<double> Uppers => upper.AsSpan(0, SlotCount);

    /// <summary>The free slots, in the order in which they will be taken.</summary>
    public IEnumerable<int> FreeSlots => free;

    public double Lower(int slot) => lower[slot];

    public double Upper(int slot) => upper[slot];

    public string? Name(int slot) => Label(slot).Name;

    public HandleLabel Label(int slot) => (slot < labels.Length ? labels[slot] : null) ?? family.Nameless;

    public bool IsHeld(int slot) => (generations[slot] & 1) != 0;

    public bool Holds(int slot, int generation) => slot < generations.Length && generations[slot] == generation;

    public int Find(string name) => slotsByName?.GetValueOrDefault(name, SlotOrder.None) ?? SlotOrder.None;

    /// <summary>The held slots, oldest first. The current one may be removed meanwhile, but none added.</summary>
    public IEnumerable<int> InOrder()
    {
        var additionsBefore = additions;
        for (var slot = byAge.First; slot != SlotOrder.None;)
        {
            var next = byAge.After(slot);
            var (generation, nextGeneration) = (generations[slot], next == SlotOrder.None ? 0 : generations[next]);
            yield return slot;
            if (additions != additionsBefore)
                throw new InvalidOperationException($"No {noun} may be added during an enumeration of them.");
            if (Holds(slot, generation))
                next = byAge.After(slot);
            else if (next != SlotOrder.None && !Holds(next, nextGeneration))
                throw new InvalidOperationException($"Only the current {noun} may be removed during an enumeration.");
            slot = next;
        }
    }

    /// <summary>Lists the slots that were added, changed or freed after a version, oldest change first.</summary>
    public void ListChangesSince(long version, List<int> slots)
    {
        slots.Clear();
        for (var at = byChange.Last; at != SlotOrder.None && changedAt[at] > version; at = byChange.Before(at))
            slots.Add(at);
        slots.Reverse();
    }

    public SlotTable Clone() => new(noun, family)
    {
        byAge = byAge.Clone(),
        byChange = byChange.Clone(),
        free = new(free.Reverse()),
        generations = [.. generations],
        lower = [.. lower],
        upper = [.. upper],
        changedAt = [.. changedAt],
        labels = [.. labels],
        slotsByName = slotsByName is null ? null : new(slotsByName, StringComparer.Ordinal),
        additions = additions,
        SlotCount = SlotCount,
        Version = Version,
    };

    /// <summary>Makes the slots of an empty table, which are then taken in the order given.</summary>
    public void Prepare(ReadOnlySpan<int> order)
    {
        for (var k = order.Length - 1; k >= 0; k--)
        {
            var slot = NewSlot();
            generations[slot] = family.NextGeneration() + 1;
            Touch(slot);
            free.Push(order[k]);
        }
    }

    /// <summary>"the variable 'x'", or "the new variable" if it has neither a slot nor a name yet.</summary>
    public string Mention(int slot, string? newName = null) =>
        (slot == SlotOrder.None ? newName : Name(slot) ?? $"{(noun == "variable" ? 'x' : 'c')}{slot + 1}") is { } name
            ? $"the {noun} '{name}'"
            : $"the new {noun}";

    /// <summary>Takes a slot, or throws and changes nothing.</summary>
    public int Add(double lower, double upper, string? name)
    {
        CheckBounds(lower, upper, SlotOrder.None, name);
        if (name is not null && Find(name) != SlotOrder.None)
            throw new ArgumentException($"There is already a {noun} named '{name}'.", nameof(name));
        if (!free.TryPop(out var slot))
            slot = NewSlot();
        additions++;
        generations[slot] = family.NextGeneration();
        byAge.MoveToEnd(slot);
        SetBounds(slot, lower, upper);
        if (name is not null)
        {
            Growth.Ensure(ref labels, SlotCount);
            labels[slot] = new HandleLabel(family, name);
            (slotsByName ??= new(StringComparer.Ordinal)).Add(name, slot);
        }

        return slot;
    }

    public void Remove(int slot)
    {
        if (Name(slot) is { } name)
        {
            slotsByName!.Remove(name);
            labels[slot] = null;
        }

        generations[slot]++;
        byAge.Remove(slot);
        free.Push(slot);
        Touch(slot);
    }

    public void SetBounds(int slot, double lower, double upper)
    {
        CheckBounds(lower, upper, slot, null);
        this.lower[slot] = lower;
        this.upper[slot] = upper;
        Touch(slot);
    }

    /// <summary>Records that something about a slot changed.</summary>
    public void Touch(int slot)
    {
        changedAt[slot] = ++Version;
        byChange.MoveToEnd(slot);
    }

    private void CheckBounds(double lower, double upper, int slot, string? newName)
    {
        if (!(lower < double.PositiveInfinity))
            throw BadBound(nameof(lower), lower, Mention(slot, newName), "minus infinity");
        if (!(upper > double.NegativeInfinity))
            throw BadBound(nameof(upper), upper, Mention(slot, newName), "infinity");
    }

    private static ArgumentOutOfRangeException BadBound(string side, double bound, string owner, string none) =>
        new(side, bound, $"The {side} bound of {owner} must be a number or {none}.");

    private int NewSlot()
    {
        SlotCount++;
        Growth.Ensure(ref generations, SlotCount);
        Growth.Ensure(ref lower, SlotCount);
        Growth.Ensure(ref upper, SlotCount);
        Growth.Ensure(ref changedAt, SlotCount);
        return SlotCount - 1;
    }
}
