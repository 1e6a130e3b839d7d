namespace Boxstep;

/// <summary>The rows, or the columns, that have changed since presolve last looked at them.</summary>
internal sealed class WorkList(int size)
{
    private readonly bool[] isListed = new bool[size];
    private int[] next = new int[size + 1];
    private int[] current = new int[size + 1];

    public int Count { get; private set; }

    public void Add(int item)
    {
        next[Count] = item;
        Count += Branchless.Count(!isListed[item]);
        isListed[item] = true;
    }

    /// <summary>
    /// Empties the list. What is added while the caller works through the items waits for the next call.
    /// </summary>
    public ReadOnlySpan<int> Take()
    {
        (current, next) = (next, current);
        var items = current.AsSpan(0, Count);
        foreach (var item in items)
            isListed[item] = false;
        Count = 0;
        return items;
    }
}
