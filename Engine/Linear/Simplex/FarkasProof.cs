namespace Boxstep;

/// <summary>
/// A proof of infeasibility. Every solution has α·x = 0 for α = yᵀA, whatever y is and however it was found. So there
/// is none if, within the bounds, α·x stays below zero.
/// </summary>
internal sealed class FarkasProof(BasicSolution solution)
{
    /// <summary>The relative error of one operation.</summary>
    private const double Epsilon = 1.2e-16;

    private readonly IndexedVector weights = new();

    /// <summary>Takes y from the tableau row's ρ, and checks it against the matrix and the true bounds.</summary>
    public bool TryBuild(int sign)
    {
        var program = solution.Program;
        var largest = TakeWeights(sign);

        // An entry that passes for noise must not undo the proof at points as large as the present one.
        var reach = VectorKernels.MaxMagnitude(solution.Values.Values.AsSpan(0, program.VariableCount));
        double highest = 0, error = solution.Tolerances.Primal / 2;
        for (var j = 0; j < program.VariableCount; j++)
        {
            var (entry, size) = program.Matrix.Column(j).DotWithSize(weights.Values);
            var bound = entry > 0 ? program.TrueUpper[j] : program.TrueLower[j];
            var noise = SimplexTolerances.Ray * (size + largest * program.Unit[j]);
            if (size == 0)
                continue;
            if (double.IsInfinity(bound) && Math.Abs(entry) <= noise)
                bound = Math.Sign(entry) * reach;
            highest += entry * bound;
            error += (SimplexTolerances.Rounding * Math.Abs(entry) + Epsilon * size) * Math.Abs(bound);
        }

        return highest < -error;
    }

    /// <summary>Writes each row's weight at its logical variable.</summary>
    public void WriteTo(Span<double> ray)
    {
        foreach (var row in weights.Indices)
            ray[solution.Program.LogicalOf[row]] = weights[row];
    }

    /// <summary>Leaves out rows that lack the bound which their sign selects: those weights were only noise.</summary>
    /// <returns>The largest weight, in the caller's units.</returns>
    private double TakeWeights(int sign)
    {
        var (program, multipliers, largest) = (solution.Program, solution.Row.Multipliers, 0.0);
        weights.Clear();
        weights.EnsureDimension(program.RowCount);
        foreach (var row in multipliers.Indices)
        {
            var (logical, weight) = (program.LogicalOf[row], sign * multipliers[row]);
            if (double.IsInfinity(weight > 0 ? program.TrueLower[logical] : program.TrueUpper[logical]))
                continue;
            weights.Append(row, weight);
            largest = Math.Max(largest, Math.Abs(weight) / program.Unit[logical]);
        }

        return largest;
    }
}
