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
    public const double SameNumber = 1e-11;

    /// <summary>The primal and dual tolerance of the simplex method on the local problem.</summary>
    public const double LocalProblem = 1e-9;

    /// <summary>How far a point may violate a row or a feasibility cut, and still lie in Y.</summary>
    public const double Feasibility = 1e-8;

    /// <summary>How far the proximal problem lets its point violate them.</summary>
    public const double ProximalFeasibility = 1e-10;

    /// <summary>A weighted sum of slopes this small is zero: the box does not bind in that coordinate.</summary>
    public const double Balance = 1e-8;

    /// <summary>The smallest gap that is asked of floating-point arithmetic.</summary>
    public const double Gap = 1e-10;

    /// <summary>What recovering a solution from the weights may add to the gap.</summary>
    public const double RecoveryError = 1e-9;

    /// <summary>The ordinary tolerances are partly absolute, and do not suit smaller typical costs.</summary>
    public const double SmallestOrdinaryCost = 1e-4;

    /// <summary>A gain below this share of the gap is none.</summary>
    public const double NoGain = 0.25;

    /// <summary>
    /// Far from the origin, large terms may cancel to a sum that is mostly rounding error. This is that error, less
    /// what is harmless beside the sum itself. A value is lowered by it and a cut raised, so that both stay true.
    /// </summary>
    public static double CancellationError(double sum, double magnitude) =>
        Math.Max(0, SumError * magnitude - SameNumber * RelativeGap.Unit(sum));

    /// <summary>A value less its <see cref="CancellationError"/>.</summary>
    public static double LessCancellationError(double sum, double magnitude) => sum - CancellationError(sum, magnitude);
}
