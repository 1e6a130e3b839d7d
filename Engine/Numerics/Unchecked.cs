using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// Array access without a range check, for the inner loops of the sparse kernels. A debug build does check.
/// </summary>
internal static class Unchecked
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] array, int index)
    {
        Debug.Assert((uint)index < (uint)array.Length);
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this Span<T> span, int index)
    {
        Debug.Assert((uint)index < (uint)span.Length);
        return ref Unsafe.Add(ref MemoryMarshal.GetReference(span), (uint)index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T At<T>(this ReadOnlySpan<T> span, int index)
    {
        Debug.Assert((uint)index < (uint)span.Length);
        return Unsafe.Add(ref MemoryMarshal.GetReference(span), (uint)index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Slice<T>(T[] array, int start, int length)
    {
        Debug.Assert(start >= 0 && length >= 0 && start + length <= array.Length);
        return MemoryMarshal.CreateSpan(
            ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (uint)start), length);
    }
}
