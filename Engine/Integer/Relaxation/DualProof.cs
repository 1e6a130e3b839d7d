namespace Boxstep;

/// <summary>
/// The one row that shows why a relaxation is infeasible or beyond the cutoff: a weighted sum of its rows, and of
/// c·x ≤ cutoff. It is valid for any weights, so conflict analysis can use it whatever errors the solve has made.
/// </summary>
internal sealed class DualProof(IntegerProgram program, NodeRelaxation relaxation)
{
    /// <summary>A coefficient below this share of the largest term is what rounding has left of a zero.</summary>
    private const double CancellationError = 1e-12;

    private readonly double[] sums = new double[program.ColumnCount];
    private readonly double[] sizes = new double[program.ColumnCount];
    private readonly PackedVector terms = new();
    private double[] ray = [];

    /// <summary>The literals and their weights.</summary>
    public SparseLine Terms => terms.Line;

    public double Side { get; private set; }

    /// <summary>Builds the row from the last solve, which ended as Infeasible or as Cutoff.</summary>
    public void Build(SolveStatus outcome, double cutoff)
    {
        var (rows, isRay) = (relaxation.Rows, outcome == SolveStatus.Infeasible);
        Growth.Ensure(ref ray, rows.VariableOf(rows.Count));
        if (isRay)
            relaxation.WriteRay(ray);
        for (var j = 0; j < sums.Length; j++)
            sizes[j] = Math.Abs(sums[j] = isRay ? 0 : program.Cost[j]);
        Side = isRay ? 0 : cutoff - program.Constant;
        for (var row = 0; row < rows.Count; row++)
        {
            var variable = rows.VariableOf(row);
            var weight = isRay ? ray[variable] / relaxation.Unit(variable) : relaxation.ReducedCost(variable);
            if (weight != 0 && (weight > 0 ? rows.Lower(row) : rows.Upper(row)) is var side && double.IsFinite(side))
                Subtract(rows.Terms(row), side, weight);
        }

        terms.Reserve(sums.Length);
        terms.Count = 0;
        foreach (var j in new NonzeroIndices(sums))
        {
            if (Math.Abs(sums[j]) > CancellationError * sizes[j])
                terms.Append(BoundChange.LiteralOf(j, sums[j]), Math.Abs(sums[j]));
        }
    }

    private void Subtract(SparseLine entries, double side, double weight)
    {
        Side += MipTolerances.SumError * Math.Abs(weight * side) - weight * side;
        foreach (var (column, entry) in entries)
        {
            sums.At(column) -= weight * entry;
            sizes.At(column) += Math.Abs(weight * entry);
        }
    }
}
