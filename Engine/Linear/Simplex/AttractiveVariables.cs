using System.Numerics;
using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// Enumerates the variables that can move against a reduced cost larger than a tolerance, testing 64 at a time.
/// </summary>
internal ref struct AttractiveVariables(ReadOnlySpan<double> reducedCosts, byte[] mobility, double tolerance)
{
    private readonly ReadOnlySpan<double> reducedCosts = reducedCosts;
    private int start = -64;
    private ulong bits;

    public readonly int Current => start + BitOperations.TrailingZeroCount(bits);

    public readonly AttractiveVariables GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext() => (bits &= bits - 1) != 0 || MoveToNextBlock();

    private bool MoveToNextBlock()
    {
        while (bits == 0 && (start += 64) < reducedCosts.Length)
        {
            var block = reducedCosts.Slice(start, Math.Min(64, reducedCosts.Length - start));
            var ways = mobility.AsSpan(start, block.Length);
            bits = VectorKernels.MaskAbove(block, -1, tolerance) & VectorKernels.FlagMask(ways, Basis.CanRise)
                | VectorKernels.MaskAbove(block, 1, tolerance) & VectorKernels.FlagMask(ways, Basis.CanFall);
        }

        return bits != 0;
    }
}
