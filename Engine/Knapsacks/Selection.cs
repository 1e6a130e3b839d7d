namespace Boxstep;

/// <summary>
/// Hoare's selection, in expected linear time however many keys are equal. Each key has an item that moves with it.
/// The pivots follow a fixed pseudo-random sequence, so the same input always gives the same arrangement.
/// </summary>
internal static class Selection
{
    /// <summary>
    /// Moves the <paramref name="count"/> smallest keys to the front, the largest of them last. No key may be NaN.
    /// </summary>
    public static void Smallest(Span<double> keys, Span<int> items, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)count, (uint)keys.Length, nameof(count));
        for (var round = 1u; count > 0; round++)
        {
            var pivot = ChoosePivot(keys, round);
            var end = MoveBelowToFront(keys, items, pivot);
            if (count <= end)
            {
                keys = keys[..end];
                continue;
            }
            end += MoveEqualToFront(keys[end..], items[end..], pivot);
            keys = keys[end..];
            items = items[end..];
            count -= end;
        }
    }

    /// <summary>The median of three of the keys, which must not be empty.</summary>
    public static double ChoosePivot(ReadOnlySpan<double> keys, uint round)
    {
        var (bits, length) = (round * 0x9E3779B9u, (ulong)keys.Length);
        var a = keys[(int)(bits * length >> 32)];
        var b = keys[(int)((bits + 0x55555555u) * length >> 32)];
        var c = keys[(int)((bits + 0xAAAAAAAAu) * length >> 32)];
        return Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
    }

    /// <summary>Moves the keys below the pivot to the front, and returns their number.</summary>
    public static int MoveBelowToFront(Span<double> keys, Span<int> items, double pivot)
    {
        // Every entry is swapped, wanted or not: that costs less than a branch which cannot be predicted.
        var end = 0;
        for (var i = 0; i < keys.Length; i++)
        {
            var (key, item) = (keys[i], items[i]);
            (keys[i], items[i]) = (keys[end], items[end]);
            (keys[end], items[end]) = (key, item);
            end += key < pivot ? 1 : 0;
        }
        return end;
    }

    /// <summary>Moves the keys equal to the pivot to the front, and returns their number.</summary>
    public static int MoveEqualToFront(Span<double> keys, Span<int> items, double pivot)
    {
        var end = 0;
        for (var i = 0; i < keys.Length; i++)
        {
            if (!keys[i].Equals(pivot))
                continue;
            (keys[i], keys[end]) = (keys[end], keys[i]);
            (items[i], items[end]) = (items[end], items[i]);
            end++;
        }
        return end;
    }
}
