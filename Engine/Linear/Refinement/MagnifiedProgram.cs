namespace Boxstep;

/// <summary>
/// Replaces the working program by the one for its corrections, and puts it back (Gleixner, Steffy and Wolter, 2016).
/// The origin moves to the present solution, the reduced costs become the costs, and both are magnified until the
/// errors stand well above the simplex method's tolerances. The two programs have the same optimal bases.
/// </summary>
internal sealed class MagnifiedProgram(BasicSolution solution, PreciseSolution precise)
{
    private readonly WorkingProgram program = solution.Program;
    private (double Cost, double Lower, double Upper)[] original = [];

    /// <param name="valueScale">What the distances to the bounds are multiplied by.</param>
    /// <param name="costScale">What the reduced costs are multiplied by.</param>
    /// <param name="errors">The variables whose violation or wrong sign is to be corrected. Others' are hidden.</param>
    public void Install(double valueScale, double costScale, List<int> errors)
    {
        Growth.Ensure(ref original, program.VariableCount);
        for (var j = 0; j < program.VariableCount; j++)
        {
            original[j] = (program.TrueCost[j], program.TrueLower[j], program.TrueUpper[j]);
            var (cost, lower, upper) = Magnified(j, valueScale, costScale);
            var isFixed = original[j].Lower == original[j].Upper;
            Define(
                j, Basis.CanMove(solution.Basis.Mobility[j], -cost) ? 0 : cost,
                isFixed ? 0 : Math.Min(lower, 0), isFixed ? 0 : Math.Max(upper, 0));
        }

        foreach (var j in errors)
        {
            var (cost, lower, upper) = Magnified(j, valueScale, costScale);
            Define(j, cost, lower, upper);
        }

        solution.Values.Invalidate();
        solution.ReducedCosts.Invalidate();
    }

    /// <summary>Puts the program back, with the basis that was reached. Its solution is still to be settled.</summary>
    public void Remove()
    {
        for (var j = 0; j < program.VariableCount; j++)
            Define(j, original[j].Cost, original[j].Lower, original[j].Upper);
        solution.Values.Invalidate();
        solution.ReducedCosts.Invalidate();
    }

    private (double Cost, double Lower, double Upper) Magnified(int j, double valueScale, double costScale) => (
        costScale * precise.ReducedCosts[j],
        -valueScale * precise[j].Minus(original[j].Lower), -valueScale * precise[j].Minus(original[j].Upper));

    private void Define(int j, double cost, double lower, double upper)
    {
        program.Cost[j] = program.TrueCost[j] = cost;
        program.SetBounds(j, lower, upper);
    }
}
