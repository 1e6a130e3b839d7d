using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// Chooses the leaving position by dual steepest edge (Forrest and Goldfarb, 1992): the largest violation² / w, where
/// w = ‖ρ‖² for that position's row ρ of B⁻¹.
/// </summary>
/// <remarks>
/// The weights outlive a solve, and are only estimates after the basis has changed in other ways. The chosen row's
/// weight is always found exactly, and the choice is made again if the estimate flattered it.
/// </remarks>
internal sealed class DualPricing(
    WorkingProgram program, Basis basis, PrimalValues values, TableauRow row, SimplexTolerances tolerances)
{
    private const double SmallestWeight = 1e-4;
    private const double WorstUnderestimate = 4;

    /// <summary>A B⁻¹ with more entries than this for each of the matrix is too dense to start from.</summary>
    private const long MostInverseFill = 10;

    private readonly ScoreBoard scores = new();
    private readonly IndexedVector overlaps = new();
    private double[] weights = [];

    /// <summary>The weight of each position.</summary>
    public Span<double> Weights => weights.AsSpan(0, program.RowCount);

    public void Grow()
    {
        Growth.Ensure(ref weights, program.RowCount, 1);
        overlaps.EnsureDimension(program.RowCount);
    }

    /// <summary>Sets the weights of the logical basis.</summary>
    public void ResetWeights() => Array.Fill(weights, 1);

    /// <summary>
    /// Finds the weights exactly, at one solve for each row, unless B⁻¹ is much denser than the matrix.
    /// </summary>
    public bool TryMeasureWeights(DeadlineWatch watch)
    {
        var budget = MostInverseFill * program.Matrix.EntryCount;
        for (var position = 0; position < program.RowCount && budget >= 0; position++)
        {
            Measure(position);
            budget -= row.Multipliers.Count;
            watch.Poll(row.Multipliers.Count + program.RowCount / 64);
        }

        return budget >= 0;
    }

    public void RescoreAll()
    {
        scores.Reset(program.RowCount);
        for (var position = 0; position < program.RowCount; position++)
            Rescore(position);
    }

    public void Rescore(ReadOnlySpan<int> positions)
    {
        var (x, lower, upper, variableAt) = (values.Values, program.Lower, program.Upper, basis.VariableAt);
        var (board, w, tolerance) = (scores, weights, tolerances.Primal);
        foreach (var position in positions)
        {
            var j = variableAt.At(position);
            var violation = Branchless.Max(lower.At(j) - x.At(j), x.At(j) - upper.At(j));
            board[position] = Branchless.When(violation > tolerance, violation * violation / w.At(position));
        }
    }

    /// <summary>Leaves a position out until its value next changes.</summary>
    public void Reject(int position) => scores[position] = 0;

    /// <summary>False if all basic variables are feasible.</summary>
    public bool TryChoose(out int position) => scores.TryFindHighest(out position);

    /// <summary>
    /// Selects the position in the tableau row, and says whether its exact weight bears out the choice.
    /// </summary>
    public bool Confirm(int position)
    {
        var estimate = weights[position];
        Measure(position);
        if (!(weights[position] > WorstUnderestimate * estimate))
            return true;
        Rescore(position);
        return false;
    }

    /// <summary>Updates the weights for a pivot that is about to be made.</summary>
    public void Update(int leavingPosition, IndexedVector column)
    {
        // Row i of B⁻¹ loses (α_i / α_p) ρ, and B⁻¹ρ holds the inner products of all rows with ρ.
        basis.Factors.Solve(row.Multipliers, overlaps);
        var (w, alpha, tau) = (weights, column.Values, overlaps.Values);
        var pivot = alpha[leavingPosition];
        var (newWeight, twiceInverse) = (w[leavingPosition] / (pivot * pivot), 2 / pivot);
        foreach (var i in column.Indices)
        {
            var change = alpha.At(i) * (alpha.At(i) * newWeight - twiceInverse * tau.At(i));
            w.At(i) = Branchless.Max(w.At(i) + change, SmallestWeight);
        }

        w[leavingPosition] = Math.Max(newWeight, SmallestWeight);
    }

    /// <summary>Selects the position in the tableau row, and finds its weight exactly.</summary>
    public void Measure(int position)
    {
        row.Select(position);
        weights[position] = Math.Max(row.Multipliers.SquaredNorm(), SmallestWeight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rescore(int position)
    {
        var violation = values.Violation(basis.VariableAt[position]);
        if (violation > tolerances.Primal)
            scores[position] = violation * violation / weights[position];
    }
}
