namespace Boxstep;

/// <summary>
/// The last check, which a solution and its bound pass before a solver calls them optimal. The solver shows it the
/// variables and rows of the caller's problem, turned so that it is minimised, and the check adds up what their errors
/// are worth in the objective.
/// </summary>
/// <remarks>
/// For values x, duals y and reduced costs d = c − Aᵀy, the objective exceeds the bound that y proves by
/// <code>
/// Σ dⱼ (xⱼ − the bound that dⱼ prefers)  +  Σ yᵢ (aᵢ·x − the bound that yᵢ prefers).
/// </code>
/// Each term counts with its magnitude, so that a violated row cannot make up for a gap elsewhere. A violated row may
/// also have a price that y does not show, since mending it might take the dearest variable of all.
/// </remarks>
/// <param name="unit">The gap is relative to the objective, or to this if it is more.</param>
/// <param name="reach">The size of the largest value.</param>
/// <param name="feasibility">How far a row may be violated, beside rounding, however little that is worth.</param>
internal struct OptimalityCheck(double unit, double reach, double feasibility)
{
    /// <summary>Data that agree to this share of a row's terms are meant to be equal.</summary>
    public const double RowRounding = 1e-13;

    /// <summary>A row may exceed the feasibility tolerance by this share of its terms.</summary>
    public const double SumError = 1e-11;

    /// <summary>What rounding can leave in any value, or in the objective, as a share of the largest term.</summary>
    public const double ValueRounding = 1e-15;

    private CompensatedSum objective;
    private double objectiveSize;
    private double largestCost;
    private double unpricedViolation;
    private bool isViolated;

    /// <summary>The objective of the values shown.</summary>
    public readonly double Objective => objective.Value;

    /// <summary>What the errors are worth at the duals shown. The bound is within this of the objective.</summary>
    public double Error { get; private set; }

    /// <summary>What the violated rows could be worth at the highest cost.</summary>
    public readonly double UnpricedError => unpricedViolation == 0 ? 0 : unpricedViolation * largestCost;

    /// <summary>Whether each value is within its bounds, and each row within the feasibility tolerance.</summary>
    public readonly bool IsFeasible => !isViolated && double.IsFinite(Objective);

    /// <summary>The largest error that is within a relative gap.</summary>
    public readonly double Allowance(double gap) =>
        gap * Math.Max(unit, Math.Abs(Objective)) + ValueRounding * objectiveSize;

    /// <summary>Whether the solution is feasible, and optimal within a relative gap.</summary>
    public readonly bool Passes(double gap) => IsFeasible && Error + UnpricedError <= Allowance(gap);

    /// <summary>The same, for a solver that has shown that no variable can mend what is left violated.</summary>
    public readonly bool PassesAtItsDuals(double gap) => IsFeasible && Error <= Allowance(gap);

    public void AddConstant(double constant)
    {
        objective.Add(constant);
        objectiveSize += Math.Abs(constant);
    }

    /// <summary>Shows a variable. Its value has to lie within its bounds exactly.</summary>
    public void AddValue(double cost, double value, double lower, double upper)
    {
        objective.AddProduct(cost, value);
        objectiveSize += Math.Abs(cost * value);
        largestCost = Branchless.Max(largestCost, lower < upper ? Math.Abs(cost) : 0);
        isViolated |= !(value >= lower && value <= upper);
    }

    /// <summary>Shows the cost of a variable that is not shown, and that mending a row might take.</summary>
    public void AddUnseenCost(double cost) => largestCost = Math.Max(largestCost, Math.Abs(cost));

    /// <summary>Shows a variable's reduced cost, which is weighed by how far the variable can move its way.</summary>
    /// <param name="reducedCost">Its cost less its column times the duals.</param>
    /// <param name="value">Its value.</param>
    /// <param name="lower">Its lower bound.</param>
    /// <param name="upper">Its upper bound.</param>
    /// <param name="rounding">
    /// A reduced cost up to this size may be a zero, and counts only over a move as long as the largest value.
    /// </param>
    public void AddReducedCost(double reducedCost, double value, double lower, double upper, double rounding)
    {
        if (reducedCost == 0)
            return;

        var room = Math.Abs(reducedCost > 0 ? value - lower : upper - value);
        Error += Math.Abs(reducedCost) * (Math.Abs(reducedCost) <= rounding ? Math.Min(room, reach) : room);
    }

    /// <summary>Shows a row. A dual that is not zero needs the bound that it prefers: the lower, if positive.</summary>
    /// <param name="activity">The sum of its terms.</param>
    /// <param name="size">The sum of their magnitudes.</param>
    /// <param name="lower">Its lower bound.</param>
    /// <param name="upper">Its upper bound.</param>
    /// <param name="dual">Its dual.</param>
    /// <param name="largestEntry">The size of its largest coefficient.</param>
    public void AddRow(
        in CompensatedSum activity, double size, double lower, double upper, double dual, double largestEntry)
    {
        var (aboveLower, aboveUpper) = (activity.Minus(lower), activity.Minus(upper));
        if (dual != 0)
            Error += Math.Abs(dual * (dual > 0 ? aboveLower : aboveUpper));
        AddViolation(Math.Max(-aboveLower, aboveUpper), size, price: 0, largestEntry);
    }

    /// <summary>Shows a row at some values. What its <see cref="Residue"/> adds has no price but the dual.</summary>
    /// <param name="entries">Its coefficients.</param>
    /// <param name="values">The values of all variables.</param>
    /// <param name="lower">Its lower bound.</param>
    /// <param name="upper">Its upper bound.</param>
    /// <param name="dual">Its dual, under the same rule.</param>
    /// <returns>Its activity.</returns>
    public double AddRow(SparseLine entries, ReadOnlySpan<double> values, double lower, double upper, double dual)
    {
        var ((activity, size), largest) = (CompensatedSum.Dot(entries, values), 0.0);
        if (activity.Minus(lower) < 0 || activity.Minus(upper) > 0)
        {
            largest = VectorKernels.MaxMagnitude(entries.Values);
            var residue = 0.0;
            foreach (var (j, entry) in entries)
                residue += Residue.Is(entry, largest, largestInColumn: 1) ? Math.Abs(entry * values[j]) : 0;
            size += Math.Min(residue, Residue.LargestSum) / RowRounding;
        }

        AddRow(activity, size, lower, upper, dual, largest);
        return activity.Value;
    }

    /// <summary>Shows how far a row is violated, where the bound comes from elsewhere.</summary>
    /// <param name="violation">Not positive if the row holds.</param>
    /// <param name="size">The sum of the magnitudes of its terms.</param>
    /// <param name="price">Its dual, of either sign.</param>
    /// <param name="largestEntry">The size of its largest coefficient.</param>
    public void AddViolation(double violation, double size, double price, double largestEntry)
    {
        if (violation <= 0)
            return;

        isViolated |= !(violation <= feasibility + SumError * size && double.IsFinite(size));
        Error += Math.Abs(price) * violation;
        var entry = largestEntry is >= Residue.SmallestLine and < 1 ? largestEntry : 1;
        unpricedViolation += Math.Max(0, (violation - RowRounding * size) / entry - ValueRounding * reach);
    }

    /// <summary>Shows a bound that was proved elsewhere, after all the values. It may not pass them either.</summary>
    public void AddBound(double bound) => AddError(objective.Minus(bound));

    /// <summary>Shows an error, of either sign, that the solver has weighed itself.</summary>
    public void AddError(double worth) => Error += Math.Abs(worth);
}
