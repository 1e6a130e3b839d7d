namespace Boxstep;

/// <summary>
/// Takes a basic solution to a proved outcome. The dual method removes primal infeasibility and the primal method dual
/// infeasibility; each may perturb the program to do so. They take turns until neither has work on the true program.
/// </summary>
internal sealed class SimplexEngine
{
    /// <summary>After so many turns, the tolerances are relaxed a little with each further one.</summary>
    private const int PatientTurns = 8;
    private const int MostTurns = 24;

    /// <summary>Below this share of the largest value, ordinary pivots would only chase rounding errors.</summary>
    private const double SlightViolationShare = 1e-13;

    // For FavoursFlipping: what is many, and what is nearly all.
    private const int FewestFlips = 20;
    private const int RowsPerFlip = 3;
    private const double BoxedShare = 0.8;

    private readonly Perturbation perturbation;
    private readonly AccuracyCheck check;
    private IterativeRefinement? refinement;

    public SimplexEngine(PivotBudget budget)
    {
        (Budget, Solution) = (budget, new BasicSolution(budget));
        perturbation = new Perturbation(Program, Solution.Basis, Solution.Values, Solution.ReducedCosts, Tolerances);
        check = new AccuracyCheck(Solution);
        Primal = new PrimalSimplex(Solution, perturbation, budget);
        Dual = new DualSimplex(Solution, perturbation, budget);
    }

    public BasicSolution Solution { get; }

    public PivotBudget Budget { get; }

    public PrimalSimplex Primal { get; }

    public DualSimplex Dual { get; }

    /// <summary>Whether the values satisfy the bounds, after a solve.</summary>
    public bool IsFeasible { get; private set; }

    /// <inheritdoc cref="IterativeRefinement.LeavesViolation"/>
    public bool LeavesViolation { get; private set; }

    /// <summary>Whether the last solve ended with iterative refinement.</summary>
    public bool WasRefined { get; private set; }

    /// <summary>How far a basic variable lies outside its bounds at an optimum, as scaled.</summary>
    public double LargestViolation { get; private set; }

    private WorkingProgram Program => Solution.Program;

    private SimplexTolerances Tolerances => Solution.Tolerances;

    /// <param name="options">The tolerances and the method.</param>
    /// <param name="isCold">Whether the basis is the logical one, so that preparing for a long run pays.</param>
    public SolveStatus Solve(SimplexOptions options, bool isCold)
    {
        IsFeasible = LeavesViolation = WasRefined = false;
        if (Program.CrossedBounds > 0)
            return SolveStatus.Infeasible;
        check.Start(options);
        try
        {
            var status = Alternate(Open(options.Method, isCold));
            if (status == SolveStatus.Optimal && options.Accuracy == SimplexAccuracy.Checked)
                status = MendSlightViolations(options);
            if (NeedsRefinement(status, options))
                status = Refine(options);
            IsFeasible = status is SolveStatus.Optimal or SolveStatus.Unbounded
                || (status is not (SolveStatus.Infeasible or SolveStatus.Stalled) && IsFeasibleNow());
            return status;
        }
        catch (OperationCanceledException) when (Budget.Watch.Deadline.HasPassed(out var stop))
        {
            // A pass was given up. The next solve computes everything afresh from the statuses.
            perturbation.Remove();
            IsFeasible = check.ConfirmsPointWithoutFactors();
            Solution.Invalidate();
            return stop;
        }
    }

    /// <summary>Lets the two methods take a few turns under the default tolerances, and checks no optimum.</summary>
    /// <returns>A ray that is still to be confirmed, or a stop; otherwise null.</returns>
    public SolveStatus? SolveRoughly()
    {
        check.Start(SimplexOptions.Default);
        SolveStatus? outcome = null;
        for (var turn = 0; outcome is null && turn < PatientTurns; turn++)
        {
            perturbation.Remove();
            if (!TryTakeTurn(out outcome))
                break;
        }

        return outcome;
    }

    /// <summary>Gives the dual method one turn, which ends early at a cutoff. Only a ray is checked.</summary>
    /// <returns>Infeasible, or a stop; otherwise null.</returns>
    public SolveStatus? RunDualUpTo(double cutoff, SimplexOptions options)
    {
        check.Start(options);
        Solution.Settle();
        Dual.Cutoff = cutoff;
        try
        {
            return RunDual();
        }
        finally
        {
            Dual.Cutoff = double.PositiveInfinity;
            perturbation.Remove();
        }
    }

    /// <inheritdoc cref="Perturbation.Remove"/>
    public void RemovePerturbation() => perturbation.Remove();

    /// <summary>Whether a ray of <see cref="SolveRoughly"/> proves its outcome for the program as it is now.</summary>
    public bool ConfirmsRay(SolveStatus outcome, SimplexOptions options)
    {
        check.Start(options);
        Solution.Settle();
        return outcome == SolveStatus.Infeasible ? Dual.Proof.Holds() : Primal.Proof.Descends() && IsFeasibleNow();
    }

    /// <summary>Whether the duals meet the caller's tolerance, whatever their errors are worth.</summary>
    public bool ConfirmsDuals(SimplexOptions options)
    {
        check.Start(options);
        return check.ConfirmsDuals();
    }

    /// <summary>Goes back to the basis of logical variables.</summary>
    public void ClearBasis()
    {
        Solution.Invalidate();
        for (var j = 0; j < Program.VariableCount; j++)
            Solution.Basis.SetStatus(j, BasisStatus.AtLower);
        for (var row = 0; row < Program.RowCount; row++)
            Solution.Basis.SetStatus(Program.LogicalOf[row], BasisStatus.Basic);
        ForgetWeights();
    }

    /// <summary>Says that the edge weights no longer mean anything.</summary>
    public void ForgetWeights()
    {
        Primal.ForgetWeights();
        Dual.ForgetWeights();
    }

    /// <summary>
    /// Prepares for removals: takes some variables out of the basis by dual pivots, and some logical ones into it by
    /// primal pivots. A repair would do the same blindly, and lose both primal and dual feasibility.
    /// </summary>
    public void PivotAway(List<int> columns, List<int> logicals)
    {
        // Fixed variables do not enter, and free ones do not leave, so no pivot undoes another.
        foreach (var j in columns)
        {
            Program.SetBounds(j, 0, 0);
            if (!Solution.Basis.IsBasic(j))
                Solution.Values.Rest(j, BasisStatus.AtLower);
        }

        foreach (var j in logicals)
            FreeIfBasic(j);
        foreach (var j in columns)
        {
            if (Solution.Basis.IsBasic(j) && TryPrepareSinglePivot())
                Dual.Expel(j);
        }

        foreach (var j in logicals)
        {
            if (!Solution.Basis.IsBasic(j) && TryPrepareSinglePivot())
                Primal.Admit(j);
            FreeIfBasic(j);
        }

        perturbation.Remove();
    }

    /// <summary>Writes, by variable, what proves the outcome: the reduced costs, or a ray.</summary>
    public void WriteProof(SolveStatus status, Span<double> proof)
    {
        if (status == SolveStatus.Optimal)
        {
            Solution.ReducedCosts.Values.AsSpan(0, proof.Length).CopyTo(proof);
            return;
        }

        proof.Clear();
        if (status == SolveStatus.Infeasible && Program.CrossedBounds == 0)
            Dual.Proof.WriteTo(proof);
        if (status == SolveStatus.Unbounded)
            Primal.Proof.WriteTo(proof);
    }

    /// <param name="outcome">Of the turn before; null if it left the matter open.</param>
    private SolveStatus Alternate(SolveStatus? outcome)
    {
        var nearMisses = Primal.Proof.NearMisses;
        for (var turn = 0; ; turn++)
        {
            // A ray found under perturbed bounds counts only if the point that it starts from is truly feasible.
            perturbation.Remove();
            if (outcome is { } status && (status != SolveStatus.Unbounded || IsFeasibleNow()))
                return status;
            if (turn == MostTurns)
                return SolveStatus.Stalled;

            // What is nearly a ray may gain without end, so a looser tolerance must not hide it.
            if (turn >= PatientTurns && Primal.Proof.NearMisses == nearMisses)
                check.Relax();

            if (!TryTakeTurn(out outcome))
                outcome = check.ConfirmsOptimum(LargestViolation) ? SolveStatus.Optimal : null;
        }
    }

    /// <summary>Runs the method that has work to do. False if neither has.</summary>
    private bool TryTakeTurn(out SolveStatus? outcome)
    {
        Solution.Settle();
        LargestViolation = Solution.Values.LargestViolation();
        var isViolated = LargestViolation > Tolerances.Primal;
        var hasWork = isViolated || Solution.ReducedCosts.Attractive(Tolerances.Dual).MoveNext();
        outcome = !hasWork ? null : isViolated ? RunDual() : RunPrimal();
        return hasWork;
    }

    /// <summary>
    /// Data such as 0.333333333 leave violations within the tolerance. A few dual pivots under a tighter one mend
    /// most of them, for much less than a refinement costs.
    /// </summary>
    private SolveStatus MendSlightViolations(SimplexOptions options)
    {
        var slight = LargestViolation <= SlightViolationShare
            ? SlightViolationShare
            : SlightViolationShare * Math.Max(1, VectorKernels.MaxMagnitude(Solution.Values.Values));
        if (LargestViolation <= slight)
            return SolveStatus.Optimal;

        // A ray under the tighter tolerance proves nothing under the caller's.
        Tolerances.Primal = slight;
        var outcome = RunDual();
        check.Start(options);
        return Alternate(outcome == SolveStatus.Infeasible ? null : outcome);
    }

    private bool NeedsRefinement(SolveStatus status, SimplexOptions options) =>
        options.Accuracy != SimplexAccuracy.WithinTolerances && status switch
        {
            SolveStatus.Optimal => options.Accuracy == SimplexAccuracy.Refined
                || !ErrorEstimate.Passes(Solution, check.ErrorsWith(LargestViolation), options),
            _ => status == SolveStatus.Stalled,
        };

    private SolveStatus Refine(SimplexOptions options)
    {
        var status = (refinement ??= new IterativeRefinement(this)).Run(options);
        (LeavesViolation, LargestViolation) = (refinement.LeavesViolation, Solution.Values.LargestViolation());
        WasRefined = true;
        check.Start(options);
        check.InvalidateResiduals();
        return status;
    }

    /// <summary>
    /// Computes the first solution, and gives the dual method the first turn where it should have it.
    /// </summary>
    private SolveStatus? Open(SimplexMethod method, bool isCold)
    {
        var isCrashed = isCold && method != SimplexMethod.Primal
            && CrashBasis.Install(Program, Solution.Basis, Budget.Watch);
        if (!Solution.Basis.IsFactorized)
            check.InvalidateResiduals();
        Solution.Settle();
        if (isCrashed && !Dual.TryMeasureWeights())
        {
            // The crash basis has a dense inverse, which would make every pivot slow.
            ClearBasis();
            Solution.Settle();
        }

        if (method == SimplexMethod.Primal || (method == SimplexMethod.Automatic && !isCold && !FavoursFlipping()))
            return null;

        if (isCold || method == SimplexMethod.Automatic)
            perturbation.PerturbCosts();
        if ((isCold || method == SimplexMethod.Dual) && CountAttractive() is var (all, boxed) && boxed < all)
        {
            // The first phase. Its program is feasible, so only a stop is an outcome.
            perturbation.BoxEverything();
            var outcome = RunDual();
            perturbation.Unbox();
            if (outcome is not (null or SolveStatus.Infeasible))
                return outcome;
        }

        return RunDual();
    }

    /// <summary>
    /// Whether many variables are attractive, and nearly all of them boxed. The primal method would take them one at a
    /// time, while the dual method flips them all at once, and flips many back in each pivot.
    /// </summary>
    private bool FavoursFlipping() =>
        CountAttractive() is var (all, boxed)
        && boxed > FewestFlips + Program.RowCount / RowsPerFlip && boxed > BoxedShare * all;

    private (int All, int Boxed) CountAttractive()
    {
        var (all, boxed) = (0, 0);
        foreach (var j in Solution.ReducedCosts.Attractive(Tolerances.Dual))
            (all, boxed) = (all + 1, boxed + Branchless.Count(Program.IsBoxed(j)));
        return (all, boxed);
    }

    private void FreeIfBasic(int variable)
    {
        if (Solution.Basis.IsBasic(variable))
            Program.SetBounds(variable, double.NegativeInfinity, double.PositiveInfinity);
    }

    private bool TryPrepareSinglePivot()
    {
        if (!Solution.Basis.IsFactorized || Program.CrossedBounds > 0 || Budget.IsSpent(out _))
            return false;
        check.InvalidateResiduals();
        Solution.Settle();
        return true;
    }

    private SolveStatus? RunDual()
    {
        check.InvalidateResiduals();
        return Dual.Run();
    }

    private SolveStatus? RunPrimal()
    {
        check.InvalidateResiduals();
        return Primal.Run();
    }

    private bool IsFeasibleNow()
    {
        Solution.Values.Recompute();
        return check.ConfirmsPoint();
    }
}
