namespace Boxstep;

/// <summary>
/// Checks a proof of infeasibility. Every solution has α·x = 0 for α = ρᵀA, whatever ρ is and however it was found.
/// So there is none if, within the bounds, α·x keeps to one side of zero.
/// </summary>
internal static class FarkasProof
{
    /// <summary>An entry of α this small, against the length of ρ, is a zero that rounding has spoilt.</summary>
    private const double Noise = 1e-11;

    /// <summary>Whether sign × α·x is negative for all x within the bounds, for the current tableau row.</summary>
    public static bool Holds(BasicSolution solution, int sign)
    {
        var program = solution.Program;
        solution.Row.PriceAll();
        var negligible = Math.Max(
            Noise * Math.Sqrt(solution.Row.Multipliers.SquaredNorm()), SimplexTolerances.Pivot(updates: 0));
        double highest = 0, size = 0;
        foreach (var (j, entry) in solution.Row.Entries)
        {
            var bound = sign * entry > 0 ? program.TrueUpper[j] : program.TrueLower[j];
            if (double.IsInfinity(bound) && Math.Abs(entry) <= negligible)
                continue;
            highest += sign * entry * bound;
            size += Math.Abs(entry * bound);
        }

        return highest < -(solution.Tolerances.Primal / 2 + 1e-13 * size);
    }

    /// <summary>Writes each row's weight in the proof at its logical variable.</summary>
    public static void WriteRay(BasicSolution solution, int sign, Span<double> ray)
    {
        var (program, multipliers) = (solution.Program, solution.Row.Multipliers);
        foreach (var row in multipliers.Indices)
        {
            var (logical, weight) = (program.LogicalOf[row], sign * multipliers[row]);
            if (double.IsFinite(weight > 0 ? program.TrueLower[logical] : program.TrueUpper[logical]))
                ray[logical] = weight;
        }
    }
}
