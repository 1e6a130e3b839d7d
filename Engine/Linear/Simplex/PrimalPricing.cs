namespace Boxstep;

/// <summary>
/// Chooses the entering variable by projected steepest edge (Forrest and Goldfarb, 1992): the largest d² / w, where w
/// is the squared length of that variable's edge, counting only the variables of a reference set.
/// </summary>
/// <remarks>
/// The set starts as the nonbasic variables, so that every weight is 1. The weights outlive a solve. The chosen
/// column's weight is always found exactly, and the choice is made again if the estimate flattered it.
/// </remarks>
internal sealed class PrimalPricing(
    WorkingProgram program, Basis basis, ReducedCosts reducedCosts, TableauRow row, SimplexTolerances tolerances)
{
    private const double SmallestWeight = 1e-6;
    private const double WorstUnderestimate = 4;

    private readonly ScoreBoard scores = new();
    private readonly IndexedVector overlaps = new();
    private double[] weights = [];
    private bool[] inReference = [];

    public void Grow()
    {
        Growth.Ensure(ref weights, program.VariableCount, 1);
        Growth.Ensure(ref inReference, program.VariableCount, true);
        overlaps.EnsureDimension(program.RowCount);
    }

    public void ResetWeights()
    {
        Array.Fill(weights, 1);
        Array.Fill(inReference, true);
        foreach (var j in basis.Variables)
            inReference[j] = false;
    }

    /// <summary>Says that a variable's column is new.</summary>
    public void ResetWeight(int variable)
    {
        if (variable < weights.Length)
            (weights[variable], inReference[variable]) = (1, true);
    }

    public void RescoreAll()
    {
        scores.Reset(program.VariableCount);
        var (board, d, w) = (scores, reducedCosts.Values, weights);
        foreach (var j in reducedCosts.Attractive(tolerances.Dual))
            board[j] = d.At(j) * d.At(j) / w.At(j);
    }

    public void Rescore(ReadOnlySpan<int> variables)
    {
        // Few variables are attractive, and a scan finds them many times faster than this loop visits one.
        if (variables.Length > 16 + program.VariableCount / 4)
        {
            RescoreAll();
            return;
        }

        var (d, mobility, tolerance) = (reducedCosts.Values, basis.Mobility, tolerances.Dual);
        var (board, w) = (scores, weights);
        foreach (var j in variables)
        {
            var cost = d.At(j);
            var attractive = Basis.CanMove(mobility.At(j), -cost) & Math.Abs(cost) > tolerance;
            board[j] = Branchless.When(attractive, cost * cost / w.At(j));
        }
    }

    /// <summary>Leaves a variable out until its reduced cost next changes.</summary>
    public void Reject(int variable) => scores[variable] = 0;

    /// <summary>False if no variable is attractive.</summary>
    public bool TryChoose(out int entering) => scores.TryFindHighest(out entering);

    /// <summary>Whether the weight and the reduced cost that a variable's column gives bear out the choice.</summary>
    public bool Confirm(int entering, IndexedVector column)
    {
        var estimate = weights[entering];
        Measure(entering, column);
        var isFlattered = weights[entering] > WorstUnderestimate * estimate;
        if (!isFlattered && reducedCosts.IsAttractive(entering, tolerances.Dual))
            return true;
        Rescore([entering]);
        return false;
    }

    /// <summary>Prices the selected tableau row, and in the same pass finds what <see cref="Update"/> needs.</summary>
    public void PriceRow(IndexedVector column)
    {
        var (alpha, variableAt, reference) = (column.Values, basis.VariableAt, inReference);
        overlaps.Clear();
        foreach (var position in column.Indices)
            overlaps.AppendIf(reference.At(variableAt.At(position)), position, alpha.At(position));
        basis.Factors.SolveTransposed(overlaps, overlaps);
        row.PriceWith(overlaps);
    }

    /// <summary>Updates the weights for a pivot that is about to be made.</summary>
    public void Update(int leaving, int entering, double pivot)
    {
        // Edge j loses (α_j / α_q) times the entering edge, and a_j · B⁻ᵀα is the inner product of the two.
        var (w, reference, products) = (weights, inReference, row.Products);
        var (inverse, enteringWeight) = (1 / pivot, w[entering]);
        double own = Branchless.Count(reference[entering]);
        var entries = row.Entries;
        for (var k = 0; k < entries.Length; k++)
        {
            var (j, ratio) = (entries.Indices.At(k), entries.Values.At(k) * inverse);
            var least = Branchless.When(reference.At(j), 1) + own * ratio * ratio + SmallestWeight;
            w.At(j) = Branchless.Max(w.At(j) + ratio * (ratio * enteringWeight - 2 * products.At(k)), least);
        }

        w[leaving] = Math.Max(enteringWeight * inverse * inverse, SmallestWeight);
    }

    /// <summary>Finds a variable's weight and reduced cost afresh from its column.</summary>
    public void Measure(int variable, IndexedVector column)
    {
        var (alpha, variableAt, cost, reference) = (column.Values, basis.VariableAt, program.Cost, inReference);
        double weight = Branchless.Count(reference[variable]), reducedCost = cost[variable];
        var size = Math.Abs(reducedCost);
        foreach (var position in column.Indices)
        {
            var (j, entry) = (variableAt.At(position), alpha.At(position));
            weight += Branchless.When(reference.At(j), entry * entry);
            reducedCost -= cost.At(j) * entry;
            size += Math.Abs(cost.At(j) * entry);
        }

        weights[variable] = Math.Max(weight, SmallestWeight);
        reducedCosts.Values[variable] = Math.Abs(reducedCost) > 1e-15 * size ? reducedCost : 0;
    }
}
