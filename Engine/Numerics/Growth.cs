namespace Boxstep;

/// <summary>Grows arrays geometrically, so that adding one element at a time is amortised constant.</summary>
internal static class Growth
{
    /// <summary>Makes room for <paramref name="length"/> elements. Old ones are kept, and new ones are zero.</summary>
    public static void Ensure<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            Array.Resize(ref array, Math.Max(length, array.Length + array.Length / 2));
    }

    /// <summary>Copies some elements to the start of an array, which grows if it has to.</summary>
    public static void Copy<T>(ReadOnlySpan<T> source, ref T[] target)
    {
        Ensure(ref target, source.Length);
        source.CopyTo(target);
    }

    /// <summary>Makes room, with new elements set to <paramref name="fill"/>.</summary>
    public static void Ensure<T>(ref T[] array, int length, T fill)
    {
        var old = array.Length;
        if (old >= length)
            return;
        Ensure(ref array, length);
        array.AsSpan(old).Fill(fill);
    }
}
