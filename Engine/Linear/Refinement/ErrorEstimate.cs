namespace Boxstep;

/// <summary>
/// The short form of the last check, for a solution with ordinary numbers. It shows the check upper estimates of the
/// errors in place of each row and column, so that a warm solve needs no further pass over the matrix.
/// </summary>
internal static class ErrorEstimate
{
    /// <summary>A reduced cost below this share of a typical cost is taken for zero.</summary>
    private const double NegligibleCostShare = 1e-13;

    /// <summary>So is one within its own error, up to this share.</summary>
    private const double NoisyCostShare = 1e-10;

    /// <summary>A violation below this share of the largest value has no price above the dearest.</summary>
    private const double NegligibleValueShare = 1e-14;

    /// <summary>Beyond this, scaling may have left entries far from 1, for which the estimates fail.</summary>
    private const double WidestUnitSpread = 1e9;

    /// <param name="solution">It is optimal within the simplex method's tolerances.</param>
    /// <param name="errors">What the accuracy check has found.</param>
    /// <param name="options">The tolerances.</param>
    public static bool Passes(BasicSolution solution, in LargestErrors errors, SimplexOptions options)
    {
        var (program, count) = (solution.Program, solution.Program.VariableCount);
        var x = solution.Values.Values.AsSpan(0, count);
        var d = solution.ReducedCosts.Values.AsSpan(0, count);
        var reach = VectorKernels.MaxMagnitude(x);
        var price = Math.Max(VectorKernels.MaxMagnitude(program.Cost.AsSpan(0, count)), VectorKernels.MaxMagnitude(d));

        if (program.UnitSpread > WidestUnitSpread)
            return false;

        // Moving a value within its bounds must not take a row beyond the tolerance.
        if (errors.Violation > Math.Min(NegligibleValueShare * reach, options.PrimalTolerance / program.UnitSpread))
            return false;

        var typical = program.TypicalCost();
        var rounding = Math.Min(NegligibleCostShare * typical + errors.Dual, NoisyCostShare * typical);
        var check = new OptimalityCheck(program.CostUnit(), reach, options.PrimalTolerance);
        check.AddConstant(VectorKernels.Dot(x, program.Cost) + program.Constant);
        check.AddError((errors.Violation + errors.Primal + OptimalityCheck.ValueRounding * reach) * price);
        check.AddError((rounding + errors.Dual) * reach);
        foreach (var j in solution.ReducedCosts.Attractive(rounding))
            check.AddReducedCost(d[j], x[j], program.Lower[j], program.Upper[j], rounding);
        return check.Passes(options.AimedGap);
    }
}

/// <summary>The largest errors of a basic solution, as scaled.</summary>
/// <param name="Violation">Of a bound.</param>
/// <param name="Primal">An estimate for A x = 0.</param>
/// <param name="Dual">An estimate for d = c − Aᵀy.</param>
internal readonly record struct LargestErrors(double Violation, double Primal, double Dual);
