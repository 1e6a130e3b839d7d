namespace Boxstep;

/// <summary>The fixed tolerances of branch-and-cut, in the units of the caller's program.</summary>
internal static class MipTolerances
{
    /// <summary>A value this near a whole number is not branched on, unless rounding it spoils the solution.</summary>
    public const double Integrality = 1e-6;

    /// <summary>A row may be violated by this much before propagation or presolve draws a conclusion from it.</summary>
    public const double Feasibility = 1e-6;

    /// <summary>A solution may violate a row by this much, if that is worth next to nothing in the objective.</summary>
    public const double SolutionViolation = 1e-7;

    /// <summary>A bound that misses a whole number by no more than this is meant to be that number.</summary>
    public const double DataError = 1e-9;

    /// <summary>The error allowed for in a sum, as a share of the magnitudes of its terms.</summary>
    public const double SumError = 1e-12;

    /// <summary>Two computed numbers that differ by no more than this share are taken to be equal.</summary>
    public const double RelativeEquality = 1e-13;

    /// <summary>No bound is derived that is further out than this, since it would drown other terms.</summary>
    public const double LargestDerivedBound = 1e9;

    /// <summary>A cost that is larger than others by more than this factor is a penalty.</summary>
    public const double LargestOrdinaryCost = 1e6;

    /// <summary>A cut is used only if it lies this far from the point that it is to cut off.</summary>
    public const double LeastEfficacy = 1e-4;

    /// <summary>A cut's coefficients lie within this factor of one another.</summary>
    public const double WidestCutRange = 1e6;

    public static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) <= Integrality;

    /// <summary>Whether a coefficient or a bound is whole, but for the last digits.</summary>
    public static bool IsExactlyWhole(double value) => AreEqual(value, Math.Round(value));

    /// <summary>The largest whole x with weight × x ≤ side, for a positive weight.</summary>
    public static double WholeQuotient(double side, double weight) => double.IsInfinity(side)
        ? side
        : Math.Floor(side / weight + DataError / Math.Max(1, weight)
            + Math.Min(0.1, RelativeEquality * Math.Abs(side / weight)));

    public static bool AreEqual(double first, double second) =>
        first == second || Math.Abs(first - second) <= RelativeEquality * Math.Min(Math.Abs(first), Math.Abs(second));
}
