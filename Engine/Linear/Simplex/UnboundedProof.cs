namespace Boxstep;

/// <summary>
/// With a feasible point, a proof of unboundedness: a direction r with A r = 0 and c·r &lt; 0 that meets no bound.
/// </summary>
internal sealed class UnboundedProof(BasicSolution solution)
{
    private readonly IndexedVector rates = new();

    /// <summary>How many edges went downhill with no bound in sight, and yet failed the check on the rows.</summary>
    public long NearMisses { get; private set; }

    /// <summary>Takes r from the entering variable's edge, and checks it against the matrix.</summary>
    public bool TryBuild(int entering, int direction)
    {
        var largest = VectorKernels.MaxMagnitude(solution.Column.Values.AsSpan(0, solution.Program.RowCount));
        var tried = -1;
        foreach (var level in SimplexTolerances.RayNoise)
        {
            TakeRates(entering, direction, level * Math.Max(1, largest));
            if (rates.Indices.Length != tried && Descends() && MeetsRows())
                return true;
            tried = rates.Indices.Length;
        }

        NearMisses += Descends() ? 1 : 0;
        return false;
    }

    public void WriteTo(Span<double> ray)
    {
        foreach (var j in rates.Indices)
            ray[j] = rates[j];
    }

    /// <summary>Leaves out noise, and what moves towards a bound: the ratio test took that for noise too.</summary>
    private void TakeRates(int entering, int direction, double noise)
    {
        var (program, column) = (solution.Program, solution.Column);
        rates.Clear();
        rates.EnsureDimension(program.VariableCount);
        rates.Append(entering, direction);
        foreach (var position in column.Indices)
        {
            var (j, rate) = (solution.Basis.VariableAt[position], -direction * column[position]);
            if (Math.Abs(rate) > noise && double.IsInfinity(rate > 0 ? program.Upper[j] : program.Lower[j]))
                rates.Append(j, rate);
        }
    }

    private bool MeetsRows()
    {
        var program = solution.Program;
        for (var row = 0; row < program.RowCount; row++)
        {
            // The row's activity moves by the residual too, which is harmless where it has no bound.
            var (residual, size) = program.Matrix.Row(row).DotWithSize(rates.Values);
            var logical = program.LogicalOf[row];
            var rate = rates[logical] + residual;
            var isFree = double.IsInfinity(rate > 0 ? program.Upper[logical] : program.Lower[logical]);
            var excess = Math.Abs(residual) - SimplexTolerances.Ray * size;
            if (!(isFree || excess <= 0 || excess <= program.ResidueInRow(row, rates.Values)))
                return false;
        }

        return true;
    }

    public bool Descends()
    {
        var program = solution.Program;
        double slope = 0, total = 0;
        foreach (var j in rates.Indices)
        {
            slope += program.TrueCost[j] * rates[j];
            total += Math.Abs(program.TrueCost[j] * rates[j]);
        }

        return slope < -SimplexTolerances.Rounding * total;
    }
}
