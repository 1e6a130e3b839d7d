namespace Boxstep;

/// <summary>Makes a cut of a weighted sum of the relaxation's rows, by whichever rounding rule cuts deeper.</summary>
internal sealed class RowRounding(SeparationPoint point, CutBuilder builder, bool usesCovers)
{
    /// <summary>An entry below this share of the terms that it sums is what rounding has left of a zero.</summary>
    private const double CancellationError = 1e-13;

    /// <summary>A sum that is longer than the longest cut by more than this factor is not worth rounding.</summary>
    private const double LongestSum = 2;

    private readonly MixedKnapsack knapsack = new(point);
    private readonly MixedIntegerRounding rounding = new();
    private readonly LiftedCover cover = new();
    private readonly IndexedVector sum = new();
    private readonly PackedVector packed = new();
    private double[] sizes = [];

    /// <summary>The entries visited so far.</summary>
    public long Work { get; private set; }

    /// <summary>The variables of the sum, which is Σ weight × (the row's terms − its activity) = 0.</summary>
    public ReadOnlySpan<int> Variables => sum.Indices;

    public double Entry(int variable) =>
        Math.Abs(sum[variable]) > CancellationError * sizes[variable] ? sum.Exact(variable) : 0;

    public bool IsAtUpperSide(int row) =>
        point.Rows.Upper(row) - point.Values[point.ColumnCount + row] <= MipTolerances.Feasibility;

    public void Clear()
    {
        foreach (var variable in sum.Indices)
            sizes[variable] = 0;
        sum.Clear();
        sum.EnsureDimension(point.Values.Length);
        Growth.Ensure(ref sizes, point.Values.Length);
    }

    public void AddRow(int row, double weight)
    {
        var terms = point.Rows.Terms(row);
        Work += terms.Length;
        foreach (var (column, entry) in terms)
        {
            sum.Add(column, weight * entry);
            sizes.At(column) += Math.Abs(weight * entry);
        }

        sum.Add(point.ColumnCount + row, -weight);
    }

    /// <summary>Rounds the sum as an inequality in each direction, and says whether that gave a cut.</summary>
    public bool TryCut(CutPool pool)
    {
        packed.Reserve(sum.Count);
        packed.Count = 0;
        foreach (var variable in sum.Indices)
        {
            if (Entry(variable) is var entry and not 0)
                packed.Append(variable, entry);
        }

        return packed.Count <= LongestSum * pool.LongestCut && TryCut(1, pool) | TryCut(-1, pool);
    }

    private bool TryCut(int sign, CutPool pool)
    {
        Work += 4L * packed.Count;
        if (!knapsack.TryLoad(packed.Line, sign))
            return false;
        var (efficacy, weight, side) = rounding.Round(knapsack);
        var cut = efficacy > 0 ? Finish(weight, side) : null;
        if (usesCovers && cover.Lift(knapsack) is var lifted && lifted.Efficacy > efficacy)
            cut = Finish(lifted.Weight, lifted.Side) ?? cut;
        return cut is not null && pool.Add(cut);
    }

    private Inequality? Finish(double weight, double side)
    {
        knapsack.WriteCut(weight, side, builder);
        Work += 4L * builder.Length;
        return builder.Finish();
    }
}
