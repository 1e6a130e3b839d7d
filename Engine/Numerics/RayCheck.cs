namespace Boxstep;

/// <summary>The last check of a ray, which proves a problem infeasible or unbounded.</summary>
internal static class RayCheck
{
    /// <summary>A ray may miss zero in a sum by this share of the terms. So a lone term always counts.</summary>
    public const double CancelledShare = 1e-9;

    /// <summary>The shares of a ray's largest element below which the others may be rounding noise.</summary>
    private static ReadOnlySpan<double> NoiseShares => [0, 1e-14, 1e-11, 1e-8];

    /// <summary>
    /// Noise in a ray leaves terms that nothing cancels. So a ray that fails is tried again without its smallest
    /// elements. It is left in the form that passed.
    /// </summary>
    /// <param name="ray">The ray.</param>
    /// <param name="largest">The size of its largest element.</param>
    public static bool Passes(IRay ray, double largest)
    {
        foreach (var share in NoiseShares)
        {
            if (ray.DropUpTo(share * largest) && ray.Holds())
                return true;
        }

        return false;
    }
}

internal interface IRay
{
    /// <summary>Leaves out the elements up to this size, and those that move towards a bound.</summary>
    /// <returns>False if the ray is surely the one that has just failed.</returns>
    bool DropUpTo(double noise);

    /// <summary>Whether the ray proves its claim on the problem's own data.</summary>
    bool Holds();
}
