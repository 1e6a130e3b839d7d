namespace Boxstep;

/// <summary>
/// The dual simplex method (Lemke, 1954): keeps the reduced costs feasible, and pivots violated basic variables out.
/// It makes any start dual feasible by shifting costs, so its optimum is that of the working costs.
/// </summary>
internal sealed class DualSimplex
{
    /// <summary>Costs are perturbed after so many pivots in a row that gain nothing.</summary>
    private const int Patience = 20;

    private readonly BasicSolution solution;
    private readonly Perturbation perturbation;
    private readonly PivotBudget budget;
    private readonly DualPricing pricing;
    private readonly DualRatioTest ratioTest;
    private long exchangesSeen;
    private int degenerateRun;
    private double objective;

    public DualSimplex(BasicSolution solution, Perturbation perturbation, PivotBudget budget)
    {
        (this.solution, this.perturbation, this.budget) = (solution, perturbation, budget);
        pricing = new DualPricing(Program, Basis, solution.Values, solution.Row, solution.Tolerances);
        ratioTest = new DualRatioTest(Program, Basis, solution.ReducedCosts, solution.Row, solution.Tolerances);
        Proof = new FarkasProof(solution);
    }

    /// <summary>What proves <see cref="SolveStatus.Infeasible"/>.</summary>
    public FarkasProof Proof { get; }

    /// <summary>A run stops when the working objective, which only rises, has passed this value.</summary>
    public double Cutoff { get; set; } = double.PositiveInfinity;

    private WorkingProgram Program => solution.Program;

    private Basis Basis => solution.Basis;

    /// <summary>Says that the edge weights no longer mean anything.</summary>
    public void ForgetWeights() => pricing.ResetWeights();

    /// <summary>The edge weights by position, to read or to set. They then count as those of this basis.</summary>
    public Span<double> ClaimWeights()
    {
        pricing.Grow();
        exchangesSeen = Basis.Exchanges;
        return pricing.Weights;
    }

    /// <inheritdoc cref="DualPricing.TryMeasureWeights"/>
    public bool TryMeasureWeights()
    {
        pricing.Grow();
        exchangesSeen = Basis.Exchanges;
        return pricing.TryMeasureWeights(budget.Watch);
    }

    /// <returns>Infeasible, or why it had to stop; null if it has no more to do in this turn.</returns>
    public SolveStatus? Run()
    {
        Prepare();
        RestoreDualFeasibility();
        var status = Iterate();
        exchangesSeen = Basis.Exchanges;
        return status;
    }

    /// <summary>Pivots out a basic variable that is fixed at zero, unless no sound pivot does.</summary>
    public void Expel(int variable)
    {
        var position = Basis.PositionOf(variable);
        Prepare();
        pricing.RescoreAll();
        pricing.Measure(position);
        solution.Row.Price();

        // One that is at zero already counts as slightly beyond it.
        var value = solution.Values[variable];
        var excess = Math.CopySign(Math.Max(Math.Abs(value), 2 * solution.Tolerances.Primal), value);
        if (ratioTest.TryChoose(excess, solution.SmallestPivot, out var entering))
            TryPivot(position, entering, excess);
        else if (ratioTest.TryChoose(-excess, solution.SmallestPivot, out entering))
            TryPivot(position, entering, -excess);
    }

    private SolveStatus? Iterate()
    {
        for (var steps = Program.LongestRun; steps > 0 && pricing.TryChoose(out var position); steps--)
        {
            if (objective > Cutoff)
                return SolveStatus.Cutoff;
            if (budget.IsSpent(out var stop))
                return stop;
            if (!pricing.Confirm(position))
                continue;
            solution.Row.Price();
            var excess = Excess(Basis.VariableAt[position]);
            if (ratioTest.TryChoose(excess, solution.SmallestPivot, out var entering))
                TryPivot(position, entering, excess);
            else if (Proof.TryBuild(sign: excess < 0 ? -1 : 1))
                return SolveStatus.Infeasible;
            else if (Basis.Factors.Updates > 0)
                Rebuild();
            else if (ratioTest.TryChoose(excess, SimplexTolerances.LastResortPivot, out entering))
                TryPivot(position, entering, excess);
            else
                pricing.Reject(position);
        }

        return null;
    }

    private void Prepare()
    {
        pricing.Grow();
        ratioTest.Grow();
        if (Basis.HasChangedMuchSince(exchangesSeen))
            pricing.ResetWeights();
        (exchangesSeen, degenerateRun) = (Basis.Exchanges, 0);
    }

    private double Excess(int variable)
    {
        var value = solution.Values[variable];
        return value - Math.Clamp(value, Program.Lower[variable], Program.Upper[variable]);
    }

    private void TryPivot(int position, int entering, double excess)
    {
        solution.SolveColumn(entering);
        switch (solution.CheckPivot(position, entering))
        {
            case PivotCheck.Sound:
                Pivot(position, entering, excess);
                break;
            case PivotCheck.FactorsInaccurate:
                Rebuild();
                break;
            default:
                pricing.Reject(position);
                break;
        }
    }

    private void Pivot(int position, int entering, double excess)
    {
        // The tolerance can leave the entering reduced cost on the wrong side, and the step must not go backwards.
        var step = solution.ReducedCosts[entering] / solution.Column[position] * (excess < 0 ? -1 : 1);
        if (step < 0)
            perturbation.ShiftCost(entering, 0);
        foreach (var variable in ratioTest.Flips)
        {
            objective -= solution.ReducedCosts[variable] * solution.Values[variable];
            Flip(variable);
            objective += solution.ReducedCosts[variable] * solution.Values[variable];
        }

        pricing.Rescore(solution.Values.Settle());
        objective += Math.Max(step, 0) * Math.Abs(Excess(Basis.VariableAt[position]));
        pricing.Update(position, solution.Column);
        solution.Pivot(position, entering, excess < 0 ? BasisStatus.AtLower : BasisStatus.AtUpper);
        pricing.Rescore(solution.Column.Indices);
        budget.Pivots++;

        degenerateRun = step > SimplexTolerances.NoStep ? 0 : degenerateRun + 1;
        if (degenerateRun > Patience)
        {
            perturbation.PerturbCosts();
            degenerateRun = -Program.RowCount;
            MeasureObjective();
        }

        if (Basis.Factors.IsWorn)
            Rebuild();
    }

    private void Rebuild()
    {
        solution.Rebuild();
        RestoreDualFeasibility();
    }

    private void RestoreDualFeasibility()
    {
        foreach (var j in solution.ReducedCosts.Attractive(solution.Tolerances.Dual))
        {
            if (Program.IsBoxed(j))
                Flip(j);
            else
                perturbation.MakeUnattractive(j);
        }

        solution.Values.Settle();
        pricing.RescoreAll();
        MeasureObjective();
    }

    private void MeasureObjective() => objective = double.IsFinite(Cutoff)
        ? VectorKernels.Dot(solution.Values.Values.AsSpan(0, Program.VariableCount), Program.Cost)
        : 0;

    private void Flip(int variable) => solution.Values.Rest(
        variable, Basis.Statuses[variable] == BasisStatus.AtLower ? BasisStatus.AtUpper : BasisStatus.AtLower);
}
