namespace Boxstep;

/// <summary>
/// A proof of infeasibility. Every solution has α·x = 0 for α = yᵀA, whatever y is and however it was found. So there
/// is none if, within the bounds, α·x stays below zero.
/// </summary>
internal sealed class FarkasProof(BasicSolution solution) : IRay
{
    /// <summary>The relative error of one operation.</summary>
    private const double Epsilon = 1.2e-16;

    private readonly IndexedVector weights = new();
    private int sign;

    /// <summary>Takes y from the tableau row's ρ, and checks it against the matrix and the true bounds.</summary>
    public bool TryBuild(int sign)
    {
        var multipliers = solution.Row.Multipliers;
        var largest = VectorKernels.MaxMagnitude(multipliers.Values.AsSpan(0, solution.Program.RowCount));
        this.sign = sign;
        return RayCheck.Passes(this, largest);
    }

    /// <summary>Writes each row's weight at its logical variable.</summary>
    public void WriteTo(Span<double> ray)
    {
        foreach (var row in weights.Indices)
            ray[solution.Program.LogicalOf[row]] = weights[row];
    }

    /// <summary>Leaves out noise, and rows that lack the bound which their sign selects.</summary>
    public bool DropUpTo(double noise)
    {
        var (program, multipliers, before) = (solution.Program, solution.Row.Multipliers, weights.Indices.Length);
        weights.Clear();
        weights.EnsureDimension(program.RowCount);
        foreach (var row in multipliers.Indices)
        {
            var (logical, weight) = (program.LogicalOf[row], sign * multipliers[row]);
            var bound = weight > 0 ? program.TrueLower[logical] : program.TrueUpper[logical];
            if (Math.Abs(weight) > noise && double.IsFinite(bound))
                weights.Append(row, weight);
        }

        return noise == 0 || weights.Indices.Length < before;
    }

    /// <summary>An entry that passes for zero must not undo the proof at points as large as the present one.</summary>
    public bool Holds()
    {
        var program = solution.Program;
        var reach = VectorKernels.MaxMagnitude(solution.Values.Values.AsSpan(0, program.VariableCount));
        double highest = 0, error = solution.Tolerances.Primal / 2;
        for (var j = 0; j < program.VariableCount; j++)
        {
            var (entry, size) = program.Matrix.Column(j).DotWithSize(weights.Values);
            var bound = entry > 0 ? program.TrueUpper[j] : program.TrueLower[j];
            if (size == 0)
                continue;
            var excess = Math.Abs(entry) - RayCheck.CancelledShare * size;
            if (double.IsInfinity(bound) && excess <= program.ResidueInColumn(j, weights.Values))
                bound = Math.Sign(entry) * reach;
            highest += entry * bound;
            error += (SimplexTolerances.CancelledSum * Math.Abs(entry) + Epsilon * size) * Math.Abs(bound);
        }

        return highest < -error;
    }
}
