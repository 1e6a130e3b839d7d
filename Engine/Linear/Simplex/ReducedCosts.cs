namespace Boxstep;

/// <summary>
/// The reduced costs d = c − Aᵀy, with y such that they are zero for basic variables. A change to a basic variable's
/// cost shows as a nonzero there until <see cref="Settle"/> moves y.
/// </summary>
internal sealed class ReducedCosts(WorkingProgram program, Basis basis, TableauRow row)
{
    private double[] values = [];
    private double[] duals = [];
    private bool unsettled;
    private double drift = double.PositiveInfinity;

    public double[] Values => values;

    /// <inheritdoc cref="PrimalValues.Error"/>
    public double Error => SimplexTolerances.ErrorPerStep * drift;

    public double this[int variable] => values[variable];

    public void Grow()
    {
        Growth.Ensure(ref values, program.PaddedCount);
        Growth.Ensure(ref duals, program.RowCount);
    }

    public void Invalidate() => drift = double.PositiveInfinity;

    /// <summary>Takes the reduced costs of the basis, which were computed elsewhere.</summary>
    public void Assign(ReadOnlySpan<double> accurate)
    {
        accurate.CopyTo(values);
        drift = 0;
    }

    /// <summary>The variables whose moving would improve the objective, at more than some rate.</summary>
    public AttractiveVariables Attractive(double tolerance) =>
        new(values.AsSpan(0, program.VariableCount), basis.Mobility, tolerance);

    public bool IsAttractive(int variable, double tolerance) =>
        Math.Abs(values[variable]) > tolerance && Basis.CanMove(basis.Mobility[variable], -values[variable]);

    /// <summary>The bound at which a variable's reduced cost has the right sign.</summary>
    public BasisStatus PreferredBound(int variable) => values[variable] < 0 ? BasisStatus.AtUpper : BasisStatus.AtLower;

    /// <summary>Sets a working cost.</summary>
    public void SetCost(int variable, double cost)
    {
        var change = cost - program.Cost[variable];
        program.Cost[variable] = cost;
        values[variable] += change;
        unsettled |= change != 0 && basis.IsBasic(variable);
        drift = Branchless.Max(drift, Math.Abs(change));
    }

    /// <summary>Computes the reduced cost of a column that is new or has new entries.</summary>
    public void Reprice(int variable)
    {
        var (sum, logicalOf) = (program.Cost[variable], program.LogicalOf);
        foreach (var (i, entry) in program.Matrix.Column(variable))
            sum -= entry * values.At(logicalOf.At(i));
        values[variable] = sum;
    }

    /// <summary>Computes the reduced costs of all nonbasic variables from y as it stands.</summary>
    public void RepriceAll()
    {
        for (var j = 0; j < program.VariableCount; j++)
        {
            if (!basis.IsBasic(j))
                Reprice(j);
        }
    }

    /// <summary>Moves y by a multiple of the tableau row's ρ.</summary>
    public void Step(double step)
    {
        if (step == 0)
            return;
        row.AddTo(values, -step);
        drift += Math.Abs(step);
    }

    /// <summary>Moves y so that basic variables have no reduced cost again. Overwrites the tableau row.</summary>
    public void Settle()
    {
        if (!unsettled)
            return;
        SolveForBasics(values);
        row.Price();
        Step(1);
        ZeroBasics();
    }

    /// <summary>Overwrites the tableau row.</summary>
    public void Recompute()
    {
        SolveForBasics(program.Cost);
        program.Cost.AsSpan(0, program.VariableCount).CopyTo(values);
        var y = row.Multipliers;
        foreach (var i in y.Indices)
            program.Matrix.ShownRow(i).AddTo(values, -y[i]);
        ZeroBasics();
        drift = 0;
    }

    /// <summary>Computes c − Aᵀy for the basic columns, and if it is larger than the limit, corrects y once.</summary>
    /// <returns>The largest such residual before the correction.</returns>
    public double Refine(double limit)
    {
        for (var i = 0; i < program.RowCount; i++)
            duals[i] = values[program.LogicalOf[i]];
        var largest = 0.0;
        var (d, cost, matrix, y) = (values, program.Cost, program.Matrix, duals);
        foreach (var j in basis.Variables)
            largest = Branchless.Max(largest, Math.Abs(d[j] = cost.At(j) - matrix.Column(j).Dot(y)));

        unsettled = largest > limit;
        Settle();
        ZeroBasics();
        return largest;
    }

    private void SolveForBasics(double[] costs)
    {
        var vector = row.Multipliers;
        vector.Clear();
        var variables = basis.Variables;
        for (var position = 0; position < variables.Length; position++)
            vector.AppendIf(costs[variables[position]] != 0, position, costs[variables[position]]);
        basis.Factors.SolveTransposed(vector, vector);
    }

    private void ZeroBasics()
    {
        foreach (var j in basis.Variables)
            values.At(j) = 0;
        unsettled = false;
    }
}
