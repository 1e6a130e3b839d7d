namespace Boxstep;

/// <summary>
/// Takes a basic solution to a proved outcome. The dual method removes primal infeasibility and the primal method dual
/// infeasibility; each may perturb the program to do so. They take turns until neither has work on the true program.
/// </summary>
internal sealed class SimplexEngine
{
    /// <summary>After so many turns, the method is taken to be chasing rounding errors, and tolerates more.</summary>
    private const int PatientTurns = 8;
    private const int MostTurns = 24;

    /// <summary>No tolerance is tightened beyond this for the sake of the caller's units.</summary>
    private const double TightestTolerance = 1e-11;

    private readonly Perturbation perturbation;
    private bool isChecked;

    public SimplexEngine(PivotBudget budget)
    {
        (Budget, Solution) = (budget, new BasicSolution(budget));
        perturbation = new Perturbation(Program, Solution.Basis, Solution.Values, Solution.ReducedCosts, Tolerances);
        Primal = new PrimalSimplex(Solution, perturbation, Budget);
        Dual = new DualSimplex(Solution, perturbation, Budget);
    }

    public BasicSolution Solution { get; }

    public PivotBudget Budget { get; }

    public PrimalSimplex Primal { get; }

    public DualSimplex Dual { get; }

    /// <summary>Whether the values satisfy the bounds, after a solve.</summary>
    public bool IsFeasible { get; private set; }

    private WorkingProgram Program => Solution.Program;

    private SimplexTolerances Tolerances => Solution.Tolerances;

    /// <param name="options">The tolerances and the method.</param>
    /// <param name="isCold">Whether the basis is far from optimal, so that preparing for a long run pays.</param>
    public SolveStatus Solve(SimplexOptions options, bool isCold)
    {
        IsFeasible = false;
        if (Program.CrossedBounds > 0)
            return SolveStatus.Infeasible;
        (Tolerances.Primal, Tolerances.Dual) = (options.PrimalTolerance, options.DualTolerance);
        var isCrashed = isCold && options.Method != SimplexMethod.Primal && CrashBasis.Install(Program, Solution.Basis);
        isChecked &= Solution.Basis.IsFactorized;
        Solution.Settle();
        if (isCrashed)
            Dual.MeasureWeights();
        var status = Begin(options.Method, isCold);
        for (var turn = 0; turn < MostTurns; turn++)
        {
            if (status == SolveStatus.Infeasible)
                return Refute();
            perturbation.Remove();
            if (status == SolveStatus.Unbounded && IsStillFeasible())
                return status;
            Solution.Settle();
            if (turn >= PatientTurns)
                Relax();
            var violation = Solution.Values.LargestViolation();
            IsFeasible = violation <= Tolerances.Primal;
            if (status is not (SolveStatus.Optimal or SolveStatus.Unbounded))
                return status;
            if (!IsFeasible)
                status = Run(Dual);
            else if (Solution.ReducedCosts.Attractive(Tolerances.Dual).MoveNext())
                status = Run(Primal);
            else if (Verify() && (turn >= PatientTurns || !Tighten(options, violation)))
                return SolveStatus.Optimal;
            else
                status = SolveStatus.Optimal;
        }

        perturbation.Remove();
        IsFeasible = false;
        return SolveStatus.Stalled;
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
            FarkasProof.WriteRay(Solution, Dual.RaySign, proof);
        if (status == SolveStatus.Unbounded)
            Primal.WriteRay(proof);
    }

    /// <summary>The first turn of a cold solve, or of one whose method the caller chose.</summary>
    private SolveStatus Begin(SimplexMethod method, bool isCold)
    {
        if (method == SimplexMethod.Primal || (method == SimplexMethod.Automatic && !isCold && !FavoursFlipping()))
            return SolveStatus.Optimal;
        if (isCold || method == SimplexMethod.Automatic)
            perturbation.PerturbCosts();
        if ((isCold || method == SimplexMethod.Dual) && NeedsPhaseOne())
        {
            perturbation.BoxEverything();
            var status = Run(Dual);
            perturbation.Unbox();
            if (status is not (SolveStatus.Optimal or SolveStatus.Infeasible))
                return status;
        }

        return Run(Dual);
    }

    /// <summary>
    /// Whether many variables are attractive, and nearly all of them boxed. The primal method would take them one at a
    /// time, while the dual method flips them all at once, and flips many back in each pivot.
    /// </summary>
    private bool FavoursFlipping()
    {
        var (attractive, boxed) = (0, 0);
        foreach (var j in Solution.ReducedCosts.Attractive(Tolerances.Dual))
            (attractive, boxed) = (attractive + 1, boxed + Branchless.Count(Program.IsBoxed(j)));
        return boxed > 20 + Program.RowCount / 3 && boxed > 0.8 * attractive;
    }

    private bool NeedsPhaseOne()
    {
        foreach (var j in Solution.ReducedCosts.Attractive(Tolerances.Dual))
        {
            if (!Program.IsBoxed(j))
                return true;
        }

        return false;
    }

    private SolveStatus Run(DualSimplex method)
    {
        isChecked = false;
        return method.Run();
    }

    private SolveStatus Run(PrimalSimplex method)
    {
        isChecked = false;
        return method.Run();
    }

    private SolveStatus Refute()
    {
        perturbation.Remove();
        IsFeasible = false;
        return SolveStatus.Infeasible;
    }

    /// <summary>Whether the true bounds admit the point that a ray starts from. Keeps the pivot column.</summary>
    private bool IsStillFeasible()
    {
        Solution.Values.Recompute();
        return IsFeasible = Solution.Values.LargestViolation() <= Tolerances.Primal;
    }

    /// <summary>Checks the solution against the matrix itself. If that fails, corrects it for another turn.</summary>
    private bool Verify()
    {
        if (isChecked)
            return true;
        var (primalLimit, dualLimit) = (Tolerances.Primal / 1000, Tolerances.Dual / 1000);
        var primalError = Solution.Values.Refine(primalLimit);
        var dualError = Solution.ReducedCosts.Refine(dualLimit);
        if (primalError <= primalLimit && dualError <= dualLimit)
            return isChecked = true;
        isChecked = double.IsFinite(primalError + dualError)
            && primalError <= Tolerances.Primal + RoundingIn(Solution.Values.Values)
            && dualError <= Tolerances.Dual + RoundingIn(Program.Cost) + RoundingIn(Solution.ReducedCosts.Values);
        if (!isChecked && (Solution.Basis.Factors.Updates > 0 || Solution.Basis.Factors.TryPivotMoreStrictly()))
            Solution.Rebuild();
        return false;
    }

    /// <summary>Tightens the tolerances if the solution, which meets them as it is scaled, fails in the caller's units.</summary>
    private bool Tighten(SimplexOptions options, double largestViolation)
    {
        var (primal, dual, unit) = (Tolerances.Primal, Tolerances.Dual, Program.Unit);
        foreach (var j in largestViolation > TightestTolerance ? Solution.Basis.Variables : [])
        {
            var allowed = Math.Max(options.PrimalTolerance / unit[j], TightestTolerance);
            if (Solution.Values.Violation(j) > Math.Max(allowed, 1e-12 * Math.Abs(Solution.Values[j])))
                Tolerances.Primal = Math.Min(Tolerances.Primal, allowed);
        }

        foreach (var j in Solution.ReducedCosts.Attractive(TightestTolerance))
        {
            var allowed = Math.Max(options.DualTolerance * unit[j], TightestTolerance);
            if (Math.Abs(Solution.ReducedCosts[j]) > allowed)
                Tolerances.Dual = Math.Min(Tolerances.Dual, allowed);
        }

        return Tolerances.Primal < primal || Tolerances.Dual < dual;
    }

    /// <summary>Triples the tolerances, up to the rounding error that numbers of the solution's size can carry.</summary>
    private void Relax()
    {
        Tolerances.Primal = Relaxed(Tolerances.Primal, Solution.Values.Values);
        Tolerances.Dual = Relaxed(Tolerances.Dual, Solution.ReducedCosts.Values);

        static double Relaxed(double tolerance, double[] numbers) =>
            Math.Max(tolerance, Math.Min(3 * tolerance, 1e-7 + RoundingIn(numbers)));
    }

    private static double RoundingIn(double[] numbers) => 1e-12 * VectorKernels.MaxMagnitude(numbers);
}
