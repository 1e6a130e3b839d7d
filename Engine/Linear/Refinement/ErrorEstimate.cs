namespace Boxstep;

/// <summary>
/// The short form of the last check, for a solution with ordinary numbers. It shows the check upper estimates of the
/// errors in place of each row and column, so that a warm solve needs no further pass over the matrix.
/// </summary>
internal static class ErrorEstimate
{
    /// <summary>A reduced cost below this share of a typical cost is taken for zero.</summary>
    private const double NegligibleCostShare = 1e-13;

    /// <summary>A violation below this share of the largest value has no price above the largest cost or dual.</summary>
    private const double NegligibleValueShare = 1e-14;

    /// <param name="solution">It is optimal within the simplex method's tolerances.</param>
    /// <param name="residuals">The largest errors of A x = 0 and of d = c − Aᵀy, as scaled.</param>
    /// <param name="options">The tolerances.</param>
    public static bool Passes(BasicSolution solution, (double Primal, double Dual) residuals, SimplexOptions options)
    {
        var (program, count) = (solution.Program, solution.Program.VariableCount);
        var x = solution.Values.Values.AsSpan(0, count);
        var d = solution.ReducedCosts.Values.AsSpan(0, count);
        var reach = VectorKernels.MaxMagnitude(x);
        var price = Math.Max(VectorKernels.MaxMagnitude(program.Cost.AsSpan(0, count)), VectorKernels.MaxMagnitude(d));
        var (violation, wrongSign) = (solution.Values.LargestViolation(), 0.0);
        foreach (var j in solution.ReducedCosts.Attractive(0))
            wrongSign = Branchless.Max(wrongSign, Math.Abs(d[j]));

        // Moving a value within its bounds must not take a row beyond the tolerance.
        if (violation * program.UnitSpread > options.PrimalTolerance || violation > NegligibleValueShare * reach ||
            (wrongSign > 0 && wrongSign > NegligibleCostShare * program.TypicalCost()))
        {
            return false;
        }

        var objective = VectorKernels.Dot(x, program.Cost) + program.Constant;
        var error = (violation + residuals.Primal + OptimalityCheck.ValueRounding * reach) * price
            + (wrongSign + residuals.Dual) * reach;

        // Most solves pass without the unit of money, which takes a pass over the costs.
        return Passes(objective, error, unit: 0, options)
            || (Math.Abs(objective) < 1 && Passes(objective, error, program.CostUnit(), options));
    }

    private static bool Passes(double objective, double error, double unit, SimplexOptions options)
    {
        var check = new OptimalityCheck(unit, reach: 0, options.PrimalTolerance);
        check.AddConstant(objective);
        check.AddError(error);
        return check.Passes(options.AimedGap);
    }
}
