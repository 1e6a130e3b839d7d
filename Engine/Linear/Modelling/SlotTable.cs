namespace Boxstep;

/// <summary>
/// The variables, or the constraints, of a linear program: their bounds, names and order, and when each last changed.
/// </summary>
/// <remarks>
/// A slot's generation is odd while it is held and even while it is free, so a handle to a removed item never matches
/// again. Slots are also kept in order of their last change: any number of solvers can each find what is new to them
/// by walking back from the end, and no journal grows.
/// </remarks>
internal sealed class SlotTable(string noun)
{
    private readonly SlotOrder byAge = new();
    private readonly SlotOrder byChange = new();
    private readonly Stack<int> free = new();
    private int[] generations = [];
    private double[] lower = [];
    private double[] upper = [];
    private long[] changedAt = [];
    private string?[] names = [];
    private Dictionary<string, int>? slotsByName;
    private long additions;

    /// <summary>The number of slots, held or free.</summary>
    public int SlotCount { get; private set; }

    public int Count => SlotCount - free.Count;

    /// <summary>Counts the changes so far.</summary>
    public long Version { get; private set; }

    public ReadOnlySpan<int> Generations => generations.AsSpan(0, SlotCount);

    public double Lower(int slot) => lower[slot];

    public double Upper(int slot) => upper[slot];

    public string? Name(int slot) => slot < names.Length ? names[slot] : null;

    public bool IsHeld(int slot) => (generations[slot] & 1) != 0;

    public bool Holds(int slot, int generation) => generations[slot] == generation;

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

    /// <summary>Takes a slot, or throws and changes nothing.</summary>
    public int Add(double lower, double upper, string? name)
    {
        CheckBounds(lower, upper);
        if (name is not null && Find(name) != SlotOrder.None)
            throw new ArgumentException($"There is already a {noun} named '{name}'.", nameof(name));
        if (!free.TryPop(out var slot))
            slot = NewSlot();
        additions++;
        generations[slot]++;
        byAge.MoveToEnd(slot);
        SetBounds(slot, lower, upper);
        if (name is not null)
        {
            Growth.Ensure(ref names, SlotCount);
            names[slot] = name;
            (slotsByName ??= new(StringComparer.Ordinal)).Add(name, slot);
        }

        return slot;
    }

    public void Remove(int slot)
    {
        if (Name(slot) is { } name)
        {
            slotsByName!.Remove(name);
            names[slot] = null;
        }

        generations[slot]++;
        byAge.Remove(slot);
        free.Push(slot);
        Touch(slot);
    }

    public void SetBounds(int slot, double lower, double upper)
    {
        CheckBounds(lower, upper);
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

    private static void CheckBounds(double lower, double upper)
    {
        if (!(lower < double.PositiveInfinity))
            throw new ArgumentOutOfRangeException(nameof(lower), lower, "A lower bound is a number or minus infinity.");
        if (!(upper > double.NegativeInfinity))
            throw new ArgumentOutOfRangeException(nameof(upper), upper, "An upper bound is a number or infinity.");
    }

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
