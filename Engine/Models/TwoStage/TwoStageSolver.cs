namespace Boxstep;

/// <summary>
/// Solves a two-stage problem by Benders decomposition in a box. A later solve goes on from the cuts and the bases of
/// the earlier ones.
/// </summary>
public sealed class TwoStageSolver
{
    private readonly ScenarioSpace space;
    private readonly UseGuard guard = new();
    private BendersMethod? method;

    /// <summary>A solver that does no work until it is asked.</summary>
    /// <exception cref="ArgumentException">
    /// There are more than <see cref="TwoStageProblem.ScenarioLimit"/> scenarios.
    /// </exception>
    public TwoStageSolver(TwoStageProblem problem, BoxstepOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        if (problem.Excess is { } excess)
            throw new ArgumentException($"The problem has to be sampled: {excess}.", nameof(problem));
        (space, Options) = (problem.Space, options ?? new BoxstepOptions());
    }

    /// <summary>The options of the next solve.</summary>
    public BoxstepOptions Options { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); }

    /// <summary>Finds the best first stage.</summary>
    /// <param name="start">
    /// A value for each of <see cref="TwoStageProblem.FirstStage"/>, which need not be feasible. By default, this
    /// solver's best so far, or else the optimum for the mean of the scenarios or for a small sample of them.
    /// </param>
    /// <param name="progress">Told the state after each pass over the scenarios.</param>
    /// <param name="cancellationToken">Ends the solve with the best solution and bound so far.</param>
    /// <exception cref="ArgumentException">The start is not a finite number for each first-stage variable.</exception>
    public TwoStageResult Solve(
        IReadOnlyList<double>? start = null, IProgress<BoxstepProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using var use = guard.Enter();
        if (start is not null && (start.Count != space.Layout.FirstColumns || !start.All(double.IsFinite)))
        {
            throw new ArgumentException(
                $"The start must be {space.Layout.FirstColumns} finite numbers.", nameof(start));
        }
        var deadline = new Deadline(Options.TimeLimit, cancellationToken);
        return (method ??= new BendersMethod(space)).Solve(start, Options, progress, deadline);
    }
}
