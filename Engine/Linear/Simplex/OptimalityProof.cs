namespace Boxstep;

/// <summary>
/// Checks a point and its dual solution as the caller would: row by row and column by column, in the caller's units.
/// A sum may be out by the tolerance, and by the rounding error of its own terms.
/// </summary>
internal sealed class OptimalityProof(BasicSolution solution)
{
    private double[] duals = [];

    /// <summary>Whether the values satisfy the rows and the bounds.</summary>
    public bool PointHolds(double tolerance)
    {
        var (program, values) = (solution.Program, solution.Values);
        for (var row = 0; row < program.RowCount; row++)
        {
            var logical = program.LogicalOf[row];
            var (residual, size) = program.Matrix.Row(row).DotWithSize(values.Values);
            var error = Math.Abs(residual) + Math.Max(values.Violation(logical), 0);
            if (!IsWithin(error, tolerance / program.Unit[logical], size))
                return false;
        }

        for (var j = 0; j < program.VariableCount; j++)
        {
            var isInside = IsWithin(values.Violation(j), tolerance / program.Unit[j], Math.Abs(values[j]));
            if (!isInside && !program.IsLogical(j))
                return false;
        }

        return true;
    }

    /// <summary>Whether the reduced costs are c − Aᵀy, and have their right signs.</summary>
    public bool DualsHold(double tolerance)
    {
        var (program, reducedCosts) = (solution.Program, solution.ReducedCosts);
        Growth.Ensure(ref duals, program.RowCount);
        for (var row = 0; row < program.RowCount; row++)
            duals[row] = reducedCosts[program.LogicalOf[row]];
        for (var j = 0; j < program.VariableCount; j++)
        {
            var (allowed, (price, size)) = (tolerance * program.Unit[j], program.Matrix.Column(j).DotWithSize(duals));
            var error = Math.Abs(program.Cost[j] - price - reducedCosts[j]);
            error -= error > allowed ? program.ResidueInColumn(j, duals) : 0;
            if (!IsWithin(error, allowed, size + Math.Abs(program.Cost[j])) || reducedCosts.IsAttractive(j, allowed))
                return false;
        }

        return true;
    }

    private static bool IsWithin(double error, double allowed, double size) =>
        error <= allowed + OptimalityCheck.SumError * size && double.IsFinite(size);
}
