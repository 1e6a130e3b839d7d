namespace Boxstep;

/// <summary>
/// Solves an <see cref="AssignmentProblem"/> as a minimum-cost flow, and after edits goes on from the last assignment.
/// One solver serves one call at a time.
/// </summary>
public sealed class AssignmentSolver
{
    private readonly FlowSolver solver;

    /// <summary>Makes a solver that follows the problem's edits.</summary>
    public AssignmentSolver(AssignmentProblem problem, FlowOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        (Problem, solver) = (problem, new FlowSolver(problem.Network, options));
    }

    /// <summary>The problem that is solved.</summary>
    public AssignmentProblem Problem { get; }

    /// <summary>The options of the next solve.</summary>
    public FlowOptions Options { get => solver.Options; set => solver.Options = value; }

    /// <summary>Finds an assignment of least cost.</summary>
    /// <exception cref="InvalidOperationException">The solver is in use.</exception>
    public AssignmentResult Solve(CancellationToken cancellationToken = default) => Solve(null, cancellationToken);

    /// <inheritdoc cref="Solve(CancellationToken)"/>
    /// <param name="progress">Told the count of pivots now and then, and at the end.</param>
    /// <param name="cancellationToken">Stops the solve, which the next one takes up.</param>
    public AssignmentResult Solve(IProgress<PivotProgress>? progress, CancellationToken cancellationToken = default) =>
        new(Problem, solver.Solve(null, progress, cancellationToken));

    /// <inheritdoc cref="FlowSolver.SolveAsync(CancellationToken)"/>
    public Task<AssignmentResult> SolveAsync(CancellationToken cancellationToken = default) =>
        SolveAsync(null, cancellationToken);

    /// <inheritdoc cref="FlowSolver.SolveAsync(CancellationToken)"/>
    public Task<AssignmentResult> SolveAsync(
        IProgress<PivotProgress>? progress, CancellationToken cancellationToken = default) =>
        Task.Run(() => Solve(progress, cancellationToken), CancellationToken.None);
}
