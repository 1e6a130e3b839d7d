namespace Boxstep;

/// <summary>
/// Improves a basis until its solution passes the last check. Each round solves the basis precisely, and lets the
/// simplex method correct the violated bounds, or else the wrong signs, in a <see cref="MagnifiedProgram"/>.
/// </summary>
internal sealed class IterativeRefinement
{
    private const int MostRounds = 16;

    /// <summary>The largest error is magnified to this size, five digits above the tolerances.</summary>
    private const double MagnifiedError = 1e-2;

    /// <summary>An earlier round's scale takes no value beyond this, or it would lose all digits.</summary>
    private const double LargestMagnifiedValue = 1e6;

    private readonly SimplexEngine engine;
    private readonly BasicSolution solution;
    private readonly PreciseSolution precise;
    private readonly SolutionErrors errors;
    private readonly MagnifiedProgram magnified;
    private readonly UnusedPenalties penalties;
    private readonly SavedBasis beforeRound = new();

    public IterativeRefinement(SimplexEngine engine)
    {
        (this.engine, solution) = (engine, engine.Solution);
        precise = new PreciseSolution(solution);
        errors = new SolutionErrors(solution, precise);
        magnified = new MagnifiedProgram(solution, precise);
        penalties = new UnusedPenalties(solution, precise, errors, engine.Budget);
    }

    /// <summary>What came of an attempt to correct one kind of error.</summary>
    private enum Progress
    {
        Moved,
        Stuck,
        MetRay,
    }

    /// <summary>Whether the last optimum violates a bound by more than rounding, within the tolerance.</summary>
    public bool LeavesViolation { get; private set; }

    private ReadOnlySpan<BasisStatus> Statuses => solution.Basis.Statuses.AsSpan(0, solution.Program.VariableCount);

    /// <exception cref="OperationCanceledException">The deadline passed, which the engine makes a status.</exception>
    public SolveStatus Run(SimplexOptions options)
    {
        var (valueScale, costScale) = (1.0, 1 / solution.Program.TypicalCost());
        var (values, signs) = (Progress.Moved, Progress.Moved);
        for (var round = 0; TrySolvePrecisely(); round++)
        {
            var mayPivot = round < MostRounds;
            if (round < MostRounds / 2 && penalties.TryPivotOut())
                continue;

            var check = errors.CheckValues(options.PrimalTolerance);
            var worst = mayPivot && values == Progress.Moved ? FindViolations(check.Passes(options.AimedGap)) : 0;
            if (worst > 0)
            {
                valueScale = MagnifiedError / worst;
                if (Correct(options, valueScale, costScale, out values) is { } end)
                    return end;
                continue;
            }

            // What no pivot can correct is taken for zero if it is lost in the rounding of the largest dual.
            var isLast = signs != Progress.Moved || !mayPivot;
            var rounding = isLast ? SimplexTolerances.CancelledSum * precise.LargestDual : 0;
            errors.CheckReducedCosts(ref check, options.AimedGap, options.DualTolerance, rounding);
            if (errors.Found.Count == 0 || isLast)
                return Accepts(check, values, options) ? SolveStatus.Optimal : SolveStatus.Stalled;

            valueScale = Math.Min(valueScale, Math.Max(1, LargestMagnifiedValue / precise.LargestValue));
            costScale = MagnifiedError / LargestWrongSign();
            if (Correct(options, valueScale, costScale, out signs) is { } outcome)
                return outcome;
        }

        return SolveStatus.Stalled;
    }

    /// <summary>
    /// A violation has no price but its dual if the data's last digits explain it, or a ray shows that nothing can
    /// mend it. The feasibility tolerance is there for those.
    /// </summary>
    private bool Accepts(in OptimalityCheck check, Progress values, SimplexOptions options)
    {
        errors.FindViolations(SolutionErrors.DataRounding);
        var arePriced = errors.Found.Count == 0 || values == Progress.MetRay;
        errors.FindViolations(OptimalityCheck.SumError);
        LeavesViolation = errors.Found.Count > 0;
        return (arePriced ? check.PassesAtItsDuals(options.AcceptedGap) : check.Passes(options.AcceptedGap))
            && engine.ConfirmsDuals(options);
    }

    private bool TrySolvePrecisely()
    {
        solution.Settle();
        engine.Budget.Watch.Poll(solution.Program.Matrix.EntryCount);
        return precise.TryCompute();
    }

    /// <summary>
    /// Lists the violations, and returns the largest. Small coefficients can make one worth more than any cost, so even
    /// those that pass the check are corrected, unless the data are meant to be equal.
    /// </summary>
    private double FindViolations(bool passes)
    {
        errors.FindViolations(passes ? OptimalityCheck.RowRounding : SolutionErrors.DataRounding);
        return errors.Found.Count == 0 ? 0 : errors.Found.Max(precise.Violation);
    }

    private double LargestWrongSign() => errors.Found.Max(j => Math.Abs(precise.ReducedCosts[j]));

    /// <summary>Lets the simplex method correct the errors that were found.</summary>
    /// <returns>A proved ray, or a stop; otherwise null.</returns>
    private SolveStatus? Correct(SimplexOptions options, double valueScale, double costScale, out Progress progress)
    {
        beforeRound.CopyFrom(Statuses);
        magnified.Install(valueScale, costScale, errors.Found);
        SolveStatus? outcome;
        try
        {
            outcome = engine.SolveRoughly();
        }
        finally
        {
            engine.RemovePerturbation();
            magnified.Remove();
        }

        progress = Statuses.SequenceEqual(beforeRound.Statuses) ? Progress.Stuck : Progress.Moved;
        var isRay = outcome is SolveStatus.Infeasible or SolveStatus.Unbounded;
        if (!isRay || engine.ConfirmsRay(outcome!.Value, options))
            return outcome;

        // The ray is within the caller's tolerance, or within rounding, so the basis before it is as good as any.
        progress = Progress.MetRay;
        for (var j = 0; j < beforeRound.Statuses.Length; j++)
            solution.Basis.SetStatus(j, beforeRound.Statuses[j]);
        solution.Invalidate();
        return null;
    }
}
