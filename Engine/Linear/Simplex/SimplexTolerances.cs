using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>How far the method lets a value pass its bound, or a reduced cost pass zero, in scaled units.</summary>
internal sealed class SimplexTolerances
{
    public double Primal { get; set; }

    public double Dual { get; set; }

    /// <summary>The smallest entry that a ratio test takes for nonzero. Updated factors are trusted less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Pivot(int updates) => updates == 0 ? 1e-9 : updates < 20 ? 1e-8 : 1e-7;
}
