using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>How far the method lets a value pass its bound, or a reduced cost pass zero, in scaled units.</summary>
internal sealed class SimplexTolerances
{
    /// <summary>A sum that is a smaller share of its terms may be a zero that rounding has spoilt.</summary>
    public const double CancelledSum = 1e-13;

    /// <summary>The error to expect in a number of a solution, as a share of the largest among them.</summary>
    public const double SolutionError = 1e-12;

    /// <summary>The rounding error that a step leaves in the solution, by its length, with a wide margin.</summary>
    public const double ErrorPerStep = 1e-14;

    /// <summary>A pivot whose step is no longer than this is degenerate.</summary>
    public const double NoStep = 1e-12;

    /// <summary>The smallest pivot of all, for when the only other course is a ray that fails its check.</summary>
    public const double LastResortPivot = 1e-13;

    public double Primal { get; set; }

    public double Dual { get; set; }

    /// <summary>The smallest entry that a ratio test takes for nonzero. Updated factors are trusted less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Pivot(int updates) => updates == 0 ? 1e-9 : updates < 20 ? 1e-8 : 1e-7;
}
