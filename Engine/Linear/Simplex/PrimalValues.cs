using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// The value of every variable: nonbasic ones rest at a bound, and basic ones solve B x_B = −N x_N. Moves of nonbasic
/// variables are gathered, and reach the basic ones by one solve in <see cref="Settle"/>.
/// </summary>
internal sealed class PrimalValues(WorkingProgram program, Basis basis)
{
    private readonly IndexedVector pending = new();
    private readonly IndexedVector settled = new();
    private double[] values = [];
    private double[] residual = [];
    private double drift = double.PositiveInfinity;

    public double[] Values => values;

    /// <summary>An estimate of the rounding error since they were computed afresh; infinite if out of date.</summary>
    public double Error => SimplexTolerances.ErrorPerStep * drift;

    public double this[int variable] => values[variable];

    public void Grow()
    {
        Growth.Ensure(ref values, program.VariableCount);
        Growth.Ensure(ref residual, program.RowCount);
        pending.EnsureDimension(program.RowCount);
        settled.EnsureDimension(program.RowCount);
    }

    public void Invalidate() => drift = double.PositiveInfinity;

    /// <summary>Says that the values have been set to the solution of the basis.</summary>
    public void MarkAccurate() => drift = 0;

    /// <summary>Takes values that were saved for this basis and these bounds.</summary>
    public void Assign(ReadOnlySpan<double> saved)
    {
        pending.Clear();
        saved.CopyTo(values);
        drift = 0;
    }

    /// <summary>How far a variable is outside its bounds; negative inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Violation(int variable) =>
        Branchless.Max(program.Lower[variable] - values[variable], values[variable] - program.Upper[variable]);

    public double LargestViolation()
    {
        var (x, lower, upper, largest) = (values, program.Lower, program.Upper, 0.0);
        foreach (var j in basis.Variables)
            largest = Branchless.Max(largest, Branchless.Max(lower.At(j) - x.At(j), x.At(j) - upper.At(j)));
        return largest;
    }

    /// <summary>Makes a variable nonbasic, or follows a change of its bounds.</summary>
    public void Rest(int variable, BasisStatus status)
    {
        basis.SetStatus(variable, status);
        Move(variable, basis.RestingValue(variable));
    }

    /// <summary>Moves a nonbasic variable.</summary>
    public void Move(int variable, double target)
    {
        var step = target - values[variable];
        values[variable] = target;
        if (step == 0 || double.IsInfinity(drift))
            return;
        pending.Add(program.Matrix.Column(variable), -step);
        drift += Math.Abs(step);
    }

    /// <summary>Gives a new row's logical variable, which is basic, its value.</summary>
    public void AddRow(int row)
    {
        var logical = program.LogicalOf[row];
        values[logical] = 0;
        values[logical] = program.Matrix.Row(row).Dot(values);
    }

    /// <summary>Brings the basic variables in line with the moves since the last call.</summary>
    /// <returns>The positions whose values changed.</returns>
    public ReadOnlySpan<int> Settle()
    {
        if (pending.Count == 0)
            return [];
        basis.Factors.Solve(pending, settled);
        pending.Clear();
        AddToBasics(settled, 1);
        return settled.Indices;
    }

    /// <summary>Moves a nonbasic variable by a step, and the basic ones along its column B⁻¹ a.</summary>
    public void Step(int variable, double step, IndexedVector column)
    {
        if (step == 0)
            return;
        values[variable] += step;
        AddToBasics(column, -step);
        drift += Math.Abs(step);
    }

    /// <summary>Puts a variable that has just reached its bound exactly on it.</summary>
    public void Snap(int variable) => values[variable] = basis.RestingValue(variable);

    public void Recompute()
    {
        pending.Clear();
        var (lower, upper, statuses) = (program.Lower, program.Upper, basis.Statuses);
        var x = values.AsSpan(0, program.VariableCount);
        for (var j = 0; j < x.Length; j++)
        {
            x[j] = Branchless.When(statuses.At(j) == BasisStatus.AtLower, lower.At(j))
                + Branchless.When(statuses.At(j) == BasisStatus.AtUpper, upper.At(j));
        }

        Refine(0);
    }

    /// <summary>
    /// Computes A x, and if it is further from zero than the limit, corrects the basic variables once. That
    /// takes the factors; without them it only measures.
    /// </summary>
    /// <returns>The largest element of A x before the correction.</returns>
    public double Refine(double limit)
    {
        var (matrix, dense) = (program.Matrix, residual);
        var sums = dense.AsSpan(0, program.RowCount);
        sums.Clear();
        var x = values.AsSpan(0, program.VariableCount);
        foreach (var j in new NonzeroIndices(x))
            matrix.Column(j).AddTo(dense, x[j]);
        var largest = VectorKernels.MaxMagnitude(sums);
        drift = 0;
        if (largest <= limit || !basis.IsFactorized)
            return largest;
        foreach (var row in new NonzeroIndices(sums))
            pending.Append(row, -sums[row]);
        Settle();
        return largest;
    }

    /// <summary>Corrects the basic variables even for a residual so small that a solve would drop it.</summary>
    public void Polish()
    {
        var largest = Refine(double.PositiveInfinity);
        if (largest == 0)
            return;
        foreach (var row in new NonzeroIndices(residual.AsSpan(0, program.RowCount)))
            pending.Append(row, -residual[row] / largest);
        basis.Factors.Solve(pending, settled);
        pending.Clear();
        AddToBasics(settled, largest);
    }

    private void AddToBasics(IndexedVector change, double multiple)
    {
        var (x, variableAt, steps) = (values, basis.VariableAt, change.Values);
        foreach (var position in change.Indices)
            x.At(variableAt.At(position)) += multiple * steps.At(position);
    }
}
