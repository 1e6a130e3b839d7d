using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Boxstep;

/// <summary>
/// Choices between numbers without a jump, for loops in which the outcome cannot be predicted. The result for NaN is
/// unspecified.
/// </summary>
internal static class Branchless
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Max(double a, double b) =>
        Sse2.IsSupported ? Sse2.MaxScalar(Lane(a), Lane(b)).ToScalar() : Math.Max(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Min(double a, double b) =>
        Sse2.IsSupported ? Sse2.MinScalar(Lane(a), Lane(b)).ToScalar() : Math.Min(a, b);

    /// <summary>The value if the condition holds, and otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double When(bool condition, double value) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) & -(long)Count(condition));

    /// <summary>1 if the condition holds, and otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count(bool condition) => Unsafe.BitCast<bool, byte>(condition);

    /// <summary>1 if the number's sign bit is set, and otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SignBit(double value) => (int)(BitConverter.DoubleToUInt64Bits(value) >> 63);

    /// <summary>The value, negated if the other number's sign bit is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double TimesSignOf(double value, double other) =>
        (Lane(value) ^ (Lane(other) & Vector128.Create(-0.0))).ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Lane(double value) => Vector128.CreateScalarUnsafe(value);
}
