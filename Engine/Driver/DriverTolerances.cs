namespace Boxstep;

/// <summary>
/// The driver's fixed tolerances. Each is relative to the size of the terms that it is compared with.
/// </summary>
internal static class DriverTolerances
{
    /// <summary>The rounding error that is allowed for in a sum.</summary>
    public const double SumError = 1e-15;

    /// <summary>A slope this small beside the largest of its cut is what is left of a zero.</summary>
    public const double Noise = 1e-14;

    /// <summary>Two numbers this close are one number, computed in two ways.</summary>
    public const double Rounding = 1e-11;

    /// <summary>The primal and dual tolerance of the simplex method on the local problem.</summary>
    public const double LocalProblem = 1e-9;

    /// <summary>How far a point may violate a row or a feasibility cut, and still lie in Y.</summary>
    public const double Feasibility = 1e-8;

    /// <summary>A weighted sum of slopes this small is zero: the box does not bind in that coordinate.</summary>
    public const double Balance = 1e-8;

    /// <summary>The smallest gap that is asked of floating-point arithmetic.</summary>
    public const double Gap = 1e-10;

    /// <summary>
    /// A sum less the rounding error of terms of this size, unless that error is harmless beside the sum itself.
    /// </summary>
    public static double Discounted(double sum, double magnitude) =>
        sum - Math.Max(0, SumError * magnitude - Rounding * Math.Max(1, Math.Abs(sum)));
}
