namespace Boxstep;

/// <summary>
/// The primal simplex method (Dantzig, 1947): keeps the values feasible, and pivots attractive variables in. It makes
/// any start feasible by shifting bounds, so its optimum is that of the working bounds.
/// </summary>
internal sealed class PrimalSimplex
{
    /// <summary>Bounds are perturbed after so many pivots in a row that gain nothing.</summary>
    private const int Patience = 50;

    private readonly BasicSolution solution;
    private readonly Perturbation perturbation;
    private readonly PivotBudget budget;
    private readonly PrimalPricing pricing;
    private readonly PrimalRatioTest ratioTest;
    private long exchangesSeen = long.MinValue / 2;
    private int degenerateRun;

    public PrimalSimplex(BasicSolution solution, Perturbation perturbation, PivotBudget budget)
    {
        (this.solution, this.perturbation, this.budget) = (solution, perturbation, budget);
        pricing = new PrimalPricing(Program, Basis, solution.ReducedCosts, solution.Row, solution.Tolerances);
        ratioTest = new PrimalRatioTest(Program, Basis, solution.Values, solution.Column, solution.Tolerances);
        Proof = new UnboundedProof(solution);
    }

    /// <summary>What proves <see cref="SolveStatus.Unbounded"/>.</summary>
    public UnboundedProof Proof { get; }

    private WorkingProgram Program => solution.Program;

    private Basis Basis => solution.Basis;

    /// <summary>Says that the edge weights no longer mean anything.</summary>
    public void ForgetWeights() => exchangesSeen = long.MinValue / 2;

    /// <summary>Says that a variable's column is new.</summary>
    public void ForgetWeight(int variable) => pricing.ResetWeight(variable);

    /// <returns>Unbounded, or why it had to stop; null if it has no more to do in this turn.</returns>
    public SolveStatus? Run()
    {
        Prepare();
        RestorePrimalFeasibility();
        var status = Iterate();
        exchangesSeen = Basis.Exchanges;
        return status;
    }

    /// <summary>Pivots in a nonbasic variable, whatever its bounds, unless no sound pivot does.</summary>
    public void Admit(int variable)
    {
        Prepare();
        pricing.RescoreAll();
        solution.SolveColumn(variable);
        pricing.Measure(variable, solution.Column);
        var direction = solution.ReducedCosts[variable] < 0 ? 1 : -1;
        if (ratioTest.TryChoose(direction, double.PositiveInfinity, solution.SmallestPivot, out var position))
            TryPivot(position, variable, direction);
        else if (ratioTest.TryChoose(-direction, double.PositiveInfinity, solution.SmallestPivot, out position))
            TryPivot(position, variable, -direction);
    }

    private SolveStatus? Iterate()
    {
        for (var steps = Program.LongestRun; steps > 0 && pricing.TryChoose(out var entering); steps--)
        {
            if (budget.IsSpent(out var stop))
                return stop;
            solution.SolveColumn(entering);
            if (!pricing.Confirm(entering, solution.Column))
                continue;
            var direction = solution.ReducedCosts[entering] < 0 ? 1 : -1;
            var range = Program.Upper[entering] - Program.Lower[entering];
            if (ratioTest.TryChoose(direction, range, solution.SmallestPivot, out var position))
                TryPivot(position, entering, direction);
            else if (double.IsFinite(range))
                Flip(entering, direction, range);
            else if (Basis.Factors.Updates > 0)
                Rebuild();
            else if (Proof.TryBuild(entering, direction))
                return SolveStatus.Unbounded;
            else if (ratioTest.TryChoose(direction, range, SimplexTolerances.LastResortPivot, out position))
                TryPivot(position, entering, direction);
            else
                pricing.Reject(entering);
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

    private void TryPivot(int position, int entering, int direction)
    {
        solution.Row.Select(position);
        pricing.PriceRow(solution.Column);
        switch (solution.CheckPivot(position, entering))
        {
            case PivotCheck.Sound:
                Pivot(position, entering, direction);
                break;
            case PivotCheck.FactorsInaccurate:
                Rebuild();
                break;
            default:
                pricing.Reject(entering);
                break;
        }
    }

    private void Pivot(int position, int entering, int direction)
    {
        var leaving = Basis.VariableAt[position];
        var side = direction * solution.Column[position] > 0 ? BasisStatus.AtLower : BasisStatus.AtUpper;
        var room = side == BasisStatus.AtLower
            ? solution.Values[leaving] - Program.Lower[leaving]
            : Program.Upper[leaving] - solution.Values[leaving];

        // The tolerance can leave the variable beyond its bound, and the step must not go backwards.
        if (room < 0)
            perturbation.ShiftBound(leaving, side);
        pricing.Update(leaving, entering, solution.Column[position]);
        solution.Pivot(position, entering, side);
        pricing.Rescore(solution.Row.Entries.Indices);
        budget.Pivots++;

        degenerateRun = room > SimplexTolerances.NoStep ? 0 : degenerateRun + 1;
        if (degenerateRun > Patience)
        {
            perturbation.PerturbBounds();
            degenerateRun = 0;
        }

        if (Basis.Factors.IsWorn)
            Rebuild();
    }

    private void Flip(int variable, int direction, double range)
    {
        solution.Values.Step(variable, direction * range, solution.Column);
        Basis.SetStatus(variable, direction > 0 ? BasisStatus.AtUpper : BasisStatus.AtLower);
        solution.Values.Snap(variable);
        pricing.Reject(variable);
        budget.Pivots++;
    }

    private void Rebuild()
    {
        solution.Rebuild();
        RestorePrimalFeasibility();
    }

    private void RestorePrimalFeasibility()
    {
        foreach (var variable in Basis.Variables)
        {
            if (solution.Values.Violation(variable) > solution.Tolerances.Primal)
                perturbation.GiveRoom(variable);
        }

        pricing.RescoreAll();
    }
}
