namespace Boxstep;

/// <summary>
/// Decides whether a solution that the method takes for feasible, or optimal, really is: against the matrix itself, and
/// in the caller's units. Each failed check corrects the solution or the tolerances for another turn.
/// </summary>
internal sealed class AccuracyCheck(BasicSolution solution)
{
    /// <summary>No tolerance is tightened beyond this for the sake of the caller's units.</summary>
    private const double TightestTolerance = 1e-13;

    /// <summary>Beside rounding error, the caller's tolerances are never exceeded by more than this factor.</summary>
    private const double MostLeniency = 100;

    /// <summary>Residuals below this share of a tolerance are not worth correcting.</summary>
    private const double SmallResidual = 1e-3;

    /// <summary>The primal and the dual objective should agree to this share.</summary>
    private const double SmallGap = 1e-10;

    /// <summary>What is left of the gap after so many corrections in one solve is rounding error.</summary>
    private const int MostCorrections = 2;

    private readonly OptimalityProof proof = new(solution);
    private SimplexOptions options = SimplexOptions.Default;
    private double leniency;
    private bool residualsAreSmall;
    private (double Primal, double Dual) residuals;
    private int corrections;
    private double acceptedGap;

    private SimplexTolerances Tolerances => solution.Tolerances;

    private double PrimalRounding =>
        SimplexTolerances.SolutionError * VectorKernels.MaxMagnitude(solution.Values.Values);

    private double DualRounding => SimplexTolerances.SolutionError * Math.Max(
        VectorKernels.MaxMagnitude(solution.Program.Cost), VectorKernels.MaxMagnitude(solution.ReducedCosts.Values));

    /// <summary>Sets the tolerances for a new solve.</summary>
    public void Start(SimplexOptions newOptions)
    {
        (options, leniency, corrections) = (newOptions, 1, 0);
        (Tolerances.Primal, Tolerances.Dual) = (options.PrimalTolerance, options.DualTolerance);
    }

    /// <summary>Says that the basis has changed, so that the residuals have to be found again.</summary>
    public void InvalidateResiduals() => residualsAreSmall = false;

    /// <summary>
    /// Triples the tolerances, within their limits, when the method seems to be chasing rounding errors.
    /// </summary>
    public void Relax()
    {
        leniency = Math.Min(3 * leniency, MostLeniency);
        Tolerances.Primal = Math.Min(3 * Tolerances.Primal, leniency * options.PrimalTolerance + PrimalRounding);
        Tolerances.Dual = Math.Min(3 * Tolerances.Dual, leniency * options.DualTolerance + DualRounding);
    }

    /// <param name="largestViolation">Of the basic variables' bounds, as scaled.</param>
    public bool ConfirmsOptimum(double largestViolation) =>
        ResidualsPass() && (PrimalPasses(largestViolation) & DualPasses()) && ProofPasses() && GapPasses();

    /// <summary>The errors of an optimum that has just been confirmed.</summary>
    public LargestErrors ErrorsWith(double largestViolation) => new(
        largestViolation, residuals.Primal + solution.Values.Error, residuals.Dual + solution.ReducedCosts.Error);

    /// <summary>Checks the values alone.</summary>
    public bool ConfirmsPoint()
    {
        var error = solution.Values.Refine(SmallResidual * Tolerances.Primal);
        var violation = solution.Values.LargestViolation();
        return double.IsFinite(error) && error <= Tolerances.Primal + PrimalRounding
            && violation <= Tolerances.Primal && PrimalPasses(violation)
            && proof.PointHolds(leniency * options.PrimalTolerance);
    }

    /// <summary>Checks the values as they stand, with no means to correct them.</summary>
    public bool ConfirmsPointWithoutFactors() => proof.PointHolds(options.PrimalTolerance);

    /// <summary>Checks the duals as they stand, under the loosest tolerance.</summary>
    public bool ConfirmsDuals() => proof.DualsHold(MostLeniency * options.DualTolerance);

    private bool ResidualsPass()
    {
        if (residualsAreSmall)
            return true;
        var (primalLimit, dualLimit) = (SmallResidual * Tolerances.Primal, SmallResidual * Tolerances.Dual);
        var primalError = solution.Values.Refine(primalLimit);
        var dualError = solution.ReducedCosts.Refine(dualLimit);
        residuals = (primalError, dualError);
        if (primalError <= primalLimit && dualError <= dualLimit)
            return residualsAreSmall = true;

        // The solution has been corrected, and has to meet the bounds and signs again.
        residualsAreSmall = double.IsFinite(primalError + dualError)
            && primalError <= Tolerances.Primal + PrimalRounding && dualError <= Tolerances.Dual + DualRounding;
        var factors = solution.Basis.Factors;
        if (!residualsAreSmall && (factors.Updates > 0 || factors.TryPivotMoreStrictly()))
            solution.Rebuild();
        return false;
    }

    /// <summary>Checks each row and column, unless even the largest errors are small in any unit.</summary>
    private bool ProofPasses()
    {
        var (values, reducedCosts) = (solution.Values, solution.ReducedCosts);
        var (primal, dual) = (leniency * options.PrimalTolerance, leniency * options.DualTolerance);
        if ((IsHarmless(residuals.Primal + values.Error, primal) || proof.PointHolds(primal))
            && (IsHarmless(residuals.Dual + reducedCosts.Error, dual) || proof.DualsHold(dual)))
        {
            return true;
        }

        values.Refine(0);
        RefineDuals();
        return false;
    }

    /// <summary>
    /// Where the duals are huge, a residual that is harmless in itself takes the objective visibly beyond what they
    /// prove. A bound that a decomposition builds on that objective would be false.
    /// </summary>
    private bool GapPasses()
    {
        var x = solution.Values.Values.AsSpan(0, solution.Program.VariableCount);
        var objective = VectorKernels.Dot(x, solution.Program.Cost);
        var gap = Math.Abs(objective - VectorKernels.Dot(x, solution.ReducedCosts.Values));
        if (corrections == MostCorrections)
            acceptedGap = gap;
        if (!(gap > SmallGap * Math.Max(1, Math.Abs(objective))) || gap == acceptedGap)
            return true;

        corrections++;
        solution.Values.Polish();
        RefineDuals();
        return false;
    }

    private void RefineDuals()
    {
        solution.ReducedCosts.Refine(0);
        solution.ReducedCosts.RepriceAll();
    }

    private bool IsHarmless(double error, double tolerance) =>
        leniency == 1 && (error + TightestTolerance) * solution.Program.UnitSpread <= tolerance;

    private bool PrimalPasses(double largestViolation)
    {
        if (largestViolation <= Math.Max(TightestTolerance, options.PrimalTolerance / solution.Program.UnitSpread))
            return true;
        var (before, floor) = (Tolerances.Primal, Math.Max(TightestTolerance, leniency > 1 ? PrimalRounding : 0));
        foreach (var j in solution.Basis.Variables)
        {
            var allowed = Math.Max(leniency * options.PrimalTolerance / solution.Program.Unit[j], floor);
            var rounding = SimplexTolerances.SolutionError * Math.Abs(solution.Values[j]);
            if (solution.Values.Violation(j) > Math.Max(allowed, rounding))
                Tolerances.Primal = Math.Min(Tolerances.Primal, allowed);
        }

        return Tolerances.Primal == before;
    }

    private bool DualPasses()
    {
        var (before, floor) = (Tolerances.Dual, Math.Max(TightestTolerance, leniency > 1 ? DualRounding : 0));
        var harmless = options.DualTolerance / solution.Program.UnitSpread;
        foreach (var j in solution.ReducedCosts.Attractive(Math.Max(floor, harmless)))
        {
            var allowed = Math.Max(leniency * options.DualTolerance * solution.Program.Unit[j], floor);
            if (Math.Abs(solution.ReducedCosts[j]) > allowed)
                Tolerances.Dual = Math.Min(Tolerances.Dual, allowed);
        }

        return Tolerances.Dual == before;
    }
}
