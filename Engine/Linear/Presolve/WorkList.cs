using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>The rows, or the columns, that have changed since presolve last looked at them: at first, all.</summary>
internal sealed class WorkList
{
    private readonly bool[] isListed;
    private int[] next;
    private int[] current;

    public WorkList(int size)
    {
        (isListed, next, current, Count) = (new bool[size], new int[size + 1], new int[size + 1], size);
        Array.Fill(isListed, true);
        for (var item = 0; item < size; item++)
            next[item] = item;
    }

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item)
    {
        next.At(Count) = item;
        Count += Branchless.Count(!isListed[item]);
        isListed.At(item) = true;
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
