namespace Boxstep;

/// <summary>Shows a solution of a whole program and its duals, both by slot, to the last check.</summary>
internal static class ProgramCheck
{
    /// <summary>A reduced cost below this share of the unit of money is what rounding left of a zero.</summary>
    private const double CostRounding = 1e-13;

    /// <summary>First it clears the duals of rows that lack the bound which their sign prefers.</summary>
    /// <returns>The activities and the reduced costs, by slot; null if the check fails.</returns>
    public static (double[] Activities, double[] ReducedCosts)? Run(
        BlockStructure structure, double[] values, double[] duals, BoxstepOptions options)
    {
        var program = structure.Program;
        var (activities, reducedCosts) = (new double[duals.Length], new double[values.Length]);
        var sign = program.Sense == Sense.Minimize ? 1 : -1;
        var check = new OptimalityCheck(
            options.ValueScale, VectorKernels.MaxMagnitude(values), SimplexOptions.Default.PrimalTolerance);
        check.AddConstant(sign * program.ObjectiveConstant);
        foreach (var row in structure.Rows)
        {
            var (lower, upper) = (program.Rows.Lower(row), program.Rows.Upper(row));
            if (double.IsInfinity(sign * duals[row] > 0 ? lower : upper))
                duals[row] = 0;
            activities[row] = check.AddRow(program.Matrix.Row(row), values, lower, upper, sign * duals[row]);
        }

        var leastRounding = CostRounding * options.ValueScale
            + OptimalityCheck.ValueRounding * VectorKernels.MaxMagnitude(duals);
        foreach (var column in structure.Columns)
        {
            var (cost, value) = (program.Cost(column), values[column]);
            var (lower, upper) = (program.Columns.Lower(column), program.Columns.Upper(column));
            var (price, size) = CompensatedSum.Dot(program.Matrix.Column(column), duals);
            var rounding = leastRounding + RayCheck.CancelledShare * (size + Math.Abs(cost));
            check.AddValue(sign * cost, value, lower, upper);
            reducedCosts[column] = 0.0 - price.Minus(cost);
            check.AddReducedCost(sign * reducedCosts[column], value, lower, upper, rounding);
        }

        return check.Passes(options.CheckedGap) ? (activities, reducedCosts) : null;
    }
}
