namespace Boxstep;

/// <summary>
/// With a feasible point, a proof of unboundedness: a direction r with A r = 0 and c·r &lt; 0 that meets no bound.
/// </summary>
internal sealed class UnboundedProof(BasicSolution solution)
{
    private readonly IndexedVector rates = new();

    /// <summary>Takes r from the entering variable's edge, and checks it against the matrix.</summary>
    public bool TryBuild(int entering, int direction)
    {
        var program = solution.Program;
        TakeRates(entering, direction);
        double slope = 0, total = 0, largest = 0;
        foreach (var j in rates.Indices)
        {
            slope += program.TrueCost[j] * rates[j];
            total += Math.Abs(program.TrueCost[j] * rates[j]);
            if (!program.IsLogical(j))
                largest = Math.Max(largest, Math.Abs(rates[j]) * program.Unit[j]);
        }

        for (var row = 0; row < program.RowCount; row++)
        {
            var (residual, size) = program.Matrix.Row(row).DotWithSize(rates.Values);
            var noise = SimplexTolerances.Ray * (size + largest / program.Unit[program.LogicalOf[row]]);
            if (!(Math.Abs(residual) <= noise))
                return false;
        }

        return slope < -SimplexTolerances.Rounding * total;
    }

    public void WriteTo(Span<double> ray)
    {
        foreach (var j in rates.Indices)
            ray[j] = rates[j];
    }

    /// <summary>Leaves out what moves towards a bound: the ratio test took that for noise.</summary>
    private void TakeRates(int entering, int direction)
    {
        var (program, column) = (solution.Program, solution.Column);
        rates.Clear();
        rates.EnsureDimension(program.VariableCount);
        rates.Append(entering, direction);
        foreach (var position in column.Indices)
        {
            var (j, rate) = (solution.Basis.VariableAt[position], -direction * column[position]);
            if (double.IsInfinity(rate > 0 ? program.Upper[j] : program.Lower[j]))
                rates.Append(j, rate);
        }
    }
}
