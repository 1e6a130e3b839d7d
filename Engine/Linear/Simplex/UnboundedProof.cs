namespace Boxstep;

/// <summary>
/// With a feasible point, a proof of unboundedness: a direction r with A r = 0 and c·r &lt; 0 that meets no bound.
/// </summary>
internal sealed class UnboundedProof(BasicSolution solution) : IRay
{
    private readonly IndexedVector rates = new();
    private int entering;
    private int direction;

    /// <summary>How many edges went downhill with no bound in sight, and yet failed the check on the rows.</summary>
    public long NearMisses { get; private set; }

    /// <summary>Takes r from the entering variable's edge, and checks it against the matrix.</summary>
    public bool TryBuild(int entering, int direction)
    {
        var largest = VectorKernels.MaxMagnitude(solution.Column.Values.AsSpan(0, solution.Program.RowCount));
        (this.entering, this.direction) = (entering, direction);
        if (RayCheck.Passes(this, Math.Max(1, largest)))
            return true;

        NearMisses += Descends() ? 1 : 0;
        return false;
    }

    public void WriteTo(Span<double> ray)
    {
        foreach (var j in rates.Indices)
            ray[j] = rates[j];
    }

    /// <summary>Leaves out noise, and what moves towards a bound: the ratio test took that for noise too.</summary>
    public bool DropUpTo(double noise)
    {
        var (program, column, before) = (solution.Program, solution.Column, rates.Indices.Length);
        rates.Clear();
        rates.EnsureDimension(program.VariableCount);
        rates.Append(entering, direction);
        foreach (var position in column.Indices)
        {
            var (j, rate) = (solution.Basis.VariableAt[position], -direction * column[position]);
            if (Math.Abs(rate) > noise && double.IsInfinity(rate > 0 ? program.Upper[j] : program.Lower[j]))
                rates.Append(j, rate);
        }

        return noise == 0 || rates.Indices.Length < before;
    }

    public bool Holds() => Descends() && MeetsRows();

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
            var excess = Math.Abs(residual) - RayCheck.CancelledShare * size;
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

        return slope < -SimplexTolerances.CancelledSum * total;
    }
}
