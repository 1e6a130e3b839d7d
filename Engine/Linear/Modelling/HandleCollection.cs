using System.Collections;

namespace Boxstep;

/// <summary>A live view of a table's handles, in the order in which they were added.</summary>
internal sealed class HandleCollection<T>(SlotTable table, Func<int, T> handleAt) : IReadOnlyCollection<T>
{
    public int Count => table.Count;

    public IEnumerator<T> GetEnumerator() => table.InOrder().Select(handleAt).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
