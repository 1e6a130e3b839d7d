namespace Boxstep;

/// <summary>
/// Solves a two-stage problem by Benders decomposition in a box. A later solve goes on from the cuts and the bases of
/// the earlier ones.
/// </summary>
public sealed class TwoStageSolver : ModelSolver<IReadOnlyList<double>, TwoStageResult>
{
    private BendersModel? model;

    /// <summary>A solver that does no work until it is asked.</summary>
    /// <exception cref="ArgumentException">
    /// There are more than <see cref="TwoStageProblem.ScenarioLimit"/> scenarios.
    /// </exception>
    public TwoStageSolver(TwoStageProblem problem, BoxstepOptions? options = null)
        : base(options)
    {
        ArgumentNullException.ThrowIfNull(problem);
        if (problem.Excess is { } excess)
            throw new ArgumentException($"The problem has to be sampled: {excess}.", nameof(problem));
        Problem = problem;
    }

    /// <summary>The problem that is solved.</summary>
    public TwoStageProblem Problem { get; }

    /// <summary>Finds the best first stage.</summary>
    /// <param name="start">
    /// A value for each of <see cref="TwoStageProblem.FirstStage"/>, which need not be feasible. By default, this
    /// solver's best so far, or else the optimum for the mean of the scenarios or for a small sample of them.
    /// </param>
    /// <param name="progress">Told the state after each pass over the scenarios.</param>
    /// <param name="cancellationToken">Ends the solve with the best solution and bound so far.</param>
    /// <exception cref="ArgumentException">The start is not a finite number for each first-stage variable.</exception>
    public TwoStageResult Solve(
        IReadOnlyList<double>? start = null, IProgress<ModelProgress>? progress = null,
        CancellationToken cancellationToken = default) => Record(Run, start, progress, cancellationToken);

    private protected override TwoStageResult Run(
        IReadOnlyList<double>? start, IProgress<ModelProgress>? progress, CancellationToken cancellationToken) =>
        Solve(start, progress, new Deadline(Options.TimeLimit, cancellationToken, Options.TimeProvider));

    internal TwoStageResult Solve(IReadOnlyList<double>? start, IProgress<ModelProgress>? progress, Deadline deadline)
    {
        start = Checked(start, Problem.FirstStage.Count);
        model ??= new BendersModel(Problem.Space);
        return new BendersRun(model, Options, progress, deadline).Solve(start);
    }
}
