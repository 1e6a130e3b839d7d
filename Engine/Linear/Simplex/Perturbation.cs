namespace Boxstep;

/// <summary>
/// Changes the working costs and bounds, and changes them back. Small random changes break the ties that make the
/// method stall or cycle; shifts of just the right size make a point feasible that is not.
/// </summary>
internal sealed class Perturbation(
    WorkingProgram program, Basis basis, PrimalValues values, ReducedCosts reducedCosts, SimplexTolerances tolerances)
{
    private const double SizeInTolerances = 5;

    /// <summary>A few huge costs must not make the changes to all the others large.</summary>
    private const double LargestTypicalCost = 100;

    /// <summary>A free variable gets a wider box than the others, so that it is the first to become basic.</summary>
    private const double FreeBox = 1000;

    private ulong state = 0x9E3779B97F4A7C15;
    private bool costsChanged;
    private bool boundsChanged;

    /// <summary>Makes each nonbasic variable a little less attractive.</summary>
    public void PerturbCosts()
    {
        var (sum, count) = (0.0, 1);
        var costs = program.TrueCost.AsSpan(0, program.VariableCount);
        foreach (var j in new NonzeroIndices(costs))
            (sum, count) = (sum + Math.Abs(costs[j]), count + 1);
        var typical = Math.Clamp(sum / count, 1, LargestTypicalCost);
        for (var j = 0; j < costs.Length; j++)
        {
            if (Side(j) is var side and not 0)
                SetCost(j, program.Cost[j] + side * Draw(tolerances.Dual) * (Math.Abs(costs[j]) + typical));
        }
    }

    /// <summary>
    /// Shifts a nonbasic variable's cost until its reduced cost has the right sign, by a small margin.
    /// </summary>
    public void MakeUnattractive(int variable) => ShiftCost(
        variable, Side(variable) * Draw(tolerances.Dual) * (1 + Math.Abs(program.TrueCost[variable])));

    /// <summary>Shifts a nonbasic variable's cost to give it this reduced cost.</summary>
    public void ShiftCost(int variable, double reducedCost)
    {
        SetCost(variable, program.Cost[variable] + (reducedCost - reducedCosts[variable]));
        reducedCosts.Values[variable] = reducedCost;
    }

    /// <summary>
    /// Moves outwards each bound that a basic variable is at or beyond, unless the variable is fixed.
    /// </summary>
    public void PerturbBounds()
    {
        foreach (var j in basis.Variables)
        {
            if (program.Lower[j] < program.Upper[j])
                GiveRoom(j);
        }
    }

    /// <summary>Moves a basic variable's bounds so that it lies inside them, by a small margin.</summary>
    public void GiveRoom(int variable)
    {
        var value = values[variable];
        if (values.Violation(variable) < -tolerances.Primal)
            return;
        var margin = Draw(tolerances.Primal) * (1 + Math.Abs(value));
        if (value < program.Lower[variable] + tolerances.Primal)
            program.Lower[variable] = value - margin;
        else
            program.Upper[variable] = value + margin;
        boundsChanged = true;
    }

    /// <summary>Moves the bound at which a basic variable is to leave to its value. A fixed one stays fixed.</summary>
    public void ShiftBound(int variable, BasisStatus side)
    {
        var isFixed = program.Lower[variable] == program.Upper[variable];
        if (isFixed || side == BasisStatus.AtLower)
            program.Lower[variable] = values[variable];
        if (isFixed || side == BasisStatus.AtUpper)
            program.Upper[variable] = values[variable];
        boundsChanged = true;
    }

    /// <summary>
    /// Replaces all bounds by small boxes around zero. The optimum of that program has the least dual infeasibility
    /// under the true bounds (Fourer, 1994; Koberstein and Suhl, 2007).
    /// </summary>
    public void BoxEverything()
    {
        for (var j = 0; j < program.VariableCount; j++)
        {
            var (hasLower, hasUpper) = (double.IsFinite(program.Lower[j]), double.IsFinite(program.Upper[j]));
            var size = hasLower || hasUpper ? 1 : FreeBox;
            (program.Lower[j], program.Upper[j]) = (hasLower ? 0 : -size, hasUpper ? 0 : size);
        }

        RestAtPreferredBounds();
        boundsChanged = true;
    }

    /// <summary>Undoes <see cref="BoxEverything"/>.</summary>
    public void Unbox()
    {
        program.TrueLower.AsSpan(0, program.VariableCount).CopyTo(program.Lower);
        program.TrueUpper.AsSpan(0, program.VariableCount).CopyTo(program.Upper);
        RestAtPreferredBounds();
        boundsChanged = false;
    }

    /// <summary>
    /// Puts back the true costs and bounds. The values and reduced costs are then still to be settled.
    /// </summary>
    public void Remove()
    {
        for (var j = 0; costsChanged && j < program.VariableCount; j++)
        {
            if (program.Cost[j] != program.TrueCost[j])
                reducedCosts.SetCost(j, program.TrueCost[j]);
        }

        for (var j = 0; boundsChanged && j < program.VariableCount; j++)
        {
            if (program.Lower[j] == program.TrueLower[j] && program.Upper[j] == program.TrueUpper[j])
                continue;
            (program.Lower[j], program.Upper[j]) = (program.TrueLower[j], program.TrueUpper[j]);
            if (!basis.IsBasic(j))
                values.Rest(j, basis.Statuses[j]);
        }

        costsChanged = boundsChanged = false;
    }

    private void RestAtPreferredBounds()
    {
        for (var j = 0; j < program.VariableCount; j++)
        {
            if (!basis.IsBasic(j))
                basis.SetStatus(j, reducedCosts.PreferredBound(j));
        }

        values.Recompute();
    }

    /// <summary>+1 for a variable that can only rise, −1 for one that can only fall, and otherwise 0.</summary>
    private int Side(int variable) => Branchless.Count(Basis.CanMove(basis.Mobility[variable], 1))
        - Branchless.Count(Basis.CanMove(basis.Mobility[variable], -1));

    private void SetCost(int variable, double cost)
    {
        reducedCosts.SetCost(variable, cost);
        costsChanged = true;
    }

    /// <summary>A few times the tolerance, by xorshift, so that every run draws the same.</summary>
    private double Draw(double tolerance)
    {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        return SizeInTolerances * tolerance * (1 + (long)(state >> 11) / (double)(1L << 53));
    }
}
