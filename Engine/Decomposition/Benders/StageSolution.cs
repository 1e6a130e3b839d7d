namespace Boxstep;

/// <summary>What a two-stage solve has found. Each part is null if the outcome lacks it.</summary>
/// <param name="Status">How the solve ended.</param>
/// <param name="Bound">A value that no solution beats.</param>
internal sealed record StageSolution(SolveStatus Status, double Bound)
{
    /// <summary>A first stage that leaves every scenario feasible, and its objective.</summary>
    public (IReadOnlyList<double> FirstStage, double Objective)? Best { get; init; }

    /// <summary>Those of the first stage's rows, at an optimum.</summary>
    public double[]? Duals { get; init; }

    /// <summary>The first stage's part of a direction that improves without end.</summary>
    public IReadOnlyList<double>? Ray { get; init; }

    /// <summary>What the simplex method has found for the extensive form.</summary>
    public static StageSolution Of(SimplexResult result, ExtensiveForm form, StageLayout layout)
    {
        var (status, endless) = (result.Status, layout.Sign * double.NegativeInfinity);
        var ray = status == SolveStatus.Unbounded ? Array.ConvertAll(form.FirstStage, result.UnboundedRay) : null;
        var hasUnboundedScenario = ray is not null && VectorKernels.MaxMagnitude(ray) == 0;
        var bound = status switch
        {
            SolveStatus.Optimal => result.Objective,
            SolveStatus.Infeasible => -endless,
            _ => endless,
        };
        return new StageSolution(status, bound)
        {
            Best = result.HasSolution
                ? (Array.ConvertAll(form.FirstStage, result.Value), hasUnboundedScenario ? endless : result.Objective)
                : null,
            Duals = status == SolveStatus.Optimal
                ? [.. form.Program.Constraints.Take(layout.FirstRows).Select(result.Dual)]
                : null,
            Ray = ray,
        };
    }
}
