namespace Boxstep;

/// <summary>
/// The limits that a Farkas ray y uses: the side of each row that its weight selects, and for each entry of α = yᵀA
/// the bound that makes α·x largest.
/// </summary>
internal sealed class RaySupport
{
    /// <summary>
    /// An entry of α up to this share of its terms is rounding error. The check of a ray lets a thousand times as much
    /// pass, and a conflict that relied on that could be met by values in the billions.
    /// </summary>
    private const double CancelledShare = 1e-12;

    private readonly double[] weights;
    private readonly double[] combined;

    public RaySupport(LinearProgram program, SimplexResult infeasible)
    {
        (weights, combined) = (new double[program.Rows.SlotCount], new double[program.Columns.SlotCount]);
        foreach (var row in program.Constraints)
            weights[row.Slot] = infeasible.FarkasRay(row);
        foreach (var column in program.Columns.InOrder())
        {
            var (entry, size) = program.Matrix.Column(column).DotWithSize(weights);
            combined[column] = Math.Abs(entry) > CancelledShare * size ? entry : 0;
        }
    }

    /// <summary>The limit's multiplier in the proof; 0 if it has no part in it.</summary>
    public double WeightOf(ProgramLimit limit) => Math.Max(
        0, limit.Sign * (limit.Constraint is { } row ? -weights[row.Slot] : combined[limit.Variable!.Value.Slot]));

    public bool Uses(ProgramLimit limit) => WeightOf(limit) > 0;

    /// <summary>By how much the weighted sum of some limits fails.</summary>
    public double Shortfall(List<ProgramLimit> limits) =>
        -limits.Sum(limit => limit.Sign * WeightOf(limit) * limit.Value);
}
