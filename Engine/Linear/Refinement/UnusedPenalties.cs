namespace Boxstep;

/// <summary>
/// Takes variables out of the basis that have a huge cost and are not used. While one is basic, the duals are as large
/// as its cost, and the ordinary costs drown in their rounding errors. The pivots move no value.
/// </summary>
internal sealed class UnusedPenalties(
    BasicSolution solution, PreciseSolution precise, SolutionErrors errors, PivotBudget budget)
{
    /// <summary>A cost is huge if it is so many times the largest that the solution pays.</summary>
    private const double HugeCostFactor = 1e4;

    /// <summary>A variable further from its cheap bound than this share of the largest value is surely used.</summary>
    private const double SurelyUsedShare = 1e-12;

    private readonly WorkingProgram program = solution.Program;
    private readonly Basis basis = solution.Basis;

    /// <returns>Whether the basis or its factors changed, so that the precise solution is due again.</returns>
    public bool TryPivotOut()
    {
        var (nearBound, largestPaid) = (SurelyUsedShare * precise.LargestValue, 0.0);
        foreach (var j in new NonzeroIndices(program.Cost.AsSpan(0, program.VariableCount)))
            largestPaid = Math.Max(largestPaid, UseOf(j) > nearBound ? Math.Abs(program.Cost[j]) : 0);

        var (hugeCost, before) = (HugeCostFactor * largestPaid, (basis.Exchanges, budget.Factorizations));
        for (var position = 0; position < program.RowCount; position++)
        {
            var j = basis.VariableAt[position];
            if (Math.Abs(program.Cost[j]) <= hugeCost || Math.Abs(UseOf(j)) > nearBound || budget.IsSpent(out _))
                continue;
            if (basis.Factors.IsWorn)
                solution.Rebuild();
            if (basis.IsBasic(j) && Math.Abs(UseOf(j)) <= SolutionErrors.DataRounding * errors.TermsOf(j))
                PivotOut(j, hugeCost);
        }

        return (basis.Exchanges, budget.Factorizations) != before;
    }

    /// <summary>How far a variable is from the bound at which it costs least.</summary>
    private double UseOf(int j) =>
        program.Cost[j] > 0 ? precise[j].Minus(program.Lower[j]) : -precise[j].Minus(program.Upper[j]);

    /// <summary>Takes the largest pivot of the selected tableau row whose variable has an ordinary cost.</summary>
    private void PivotOut(int leaving, double hugeCost)
    {
        solution.Row.Price();
        var (position, entering, largest) = (basis.PositionOf(leaving), -1, solution.SmallestPivot);
        foreach (var (j, entry) in solution.Row.Entries)
        {
            if (Math.Abs(entry) > largest && Math.Abs(program.Cost[j]) <= hugeCost)
                (entering, largest) = (j, Math.Abs(entry));
        }

        if (entering < 0)
            return;

        solution.SolveColumn(entering);
        if (solution.CheckPivot(position, entering) != PivotCheck.Sound)
            return;

        solution.Pivot(position, entering, program.Cost[leaving] > 0 ? BasisStatus.AtLower : BasisStatus.AtUpper);
        budget.Pivots++;
    }
}
