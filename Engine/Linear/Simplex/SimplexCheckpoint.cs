namespace Boxstep;

/// <summary>
/// An engine's basic solution with its factors and its edge weights, to which the engine can return by copying. That
/// is several times as fast as factorising, which matters to a caller who tries many small changes of one program.
/// </summary>
internal sealed class SimplexCheckpoint(SimplexEngine engine)
{
    private readonly BasicSolution solution = engine.Solution;
    private readonly BasisFactorization factors = new(engine.Solution.Program.Matrix, engine.Budget.Watch);
    private BasisStatus[] statuses = [];
    private int[] variables = [];
    private double[] values = [];
    private double[] reducedCosts = [];
    private double[] weights = [];

    /// <summary>Saves a solution that is settled and not perturbed.</summary>
    public void Save()
    {
        var (basis, count) = (solution.Basis, solution.Program.VariableCount);
        Growth.Copy(basis.Statuses.AsSpan(0, count), ref statuses);
        Growth.Copy(basis.Variables, ref variables);
        Growth.Copy(solution.Values.Values.AsSpan(0, count), ref values);
        Growth.Copy(solution.ReducedCosts.Values.AsSpan(0, count), ref reducedCosts);
        Growth.Copy(engine.Dual.ClaimWeights(), ref weights);
        factors.CopyFrom(basis.Factors);
    }

    /// <summary>Returns to it. The matrix, the costs and the bounds have to be as they were.</summary>
    public void Restore()
    {
        var (basis, count, rows) = (solution.Basis, solution.Program.VariableCount, solution.Program.RowCount);
        var saved = statuses.AsSpan(0, count);
        for (var j = 0; (j += saved[j..].CommonPrefixLength(basis.Statuses.AsSpan(j))) < count; j++)
            basis.SetStatus(j, saved[j]);
        basis.Adopt(variables.AsSpan(0, rows), factors);
        solution.Values.Assign(values.AsSpan(0, count));
        solution.ReducedCosts.Assign(reducedCosts.AsSpan(0, count));
        weights.AsSpan(0, rows).CopyTo(engine.Dual.ClaimWeights());
    }
}
