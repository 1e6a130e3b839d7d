using System.Diagnostics;

namespace Boxstep;

/// <summary>The ways to call a <see cref="ModelSolver"/> that are the same for all of them.</summary>
/// <typeparam name="TStart">What a solve can start from.</typeparam>
/// <typeparam name="TResult">What it returns.</typeparam>
public abstract class ModelSolver<TStart, TResult> : ModelSolver
    where TStart : class
    where TResult : ModelResult
{
    private readonly UseGuard guard = new();
    private bool hasWorked;

    private protected ModelSolver(BoxstepOptions? options)
        : base(options)
    {
    }

    /// <summary>Solves the problem as it now stands, going on from the last solve.</summary>
    /// <exception cref="InvalidOperationException">The solver is in use.</exception>
    public TResult Solve(CancellationToken cancellationToken) => Record(Run, null, null, cancellationToken);

    /// <summary>Solves on a thread of the pool. A cancelled solve is a status, and does not cancel the task.</summary>
    public Task<TResult> SolveAsync(CancellationToken cancellationToken = default) =>
        SolveAsync(null, null, cancellationToken);

    /// <inheritdoc cref="SolveAsync(CancellationToken)"/>
    public Task<TResult> SolveAsync(
        IProgress<ModelProgress>? progress, CancellationToken cancellationToken = default) =>
        SolveAsync(null, progress, cancellationToken);

    /// <inheritdoc cref="SolveAsync(CancellationToken)"/>
    public Task<TResult> SolveAsync(
        TStart? start, IProgress<ModelProgress>? progress, CancellationToken cancellationToken = default) =>
        Task.Run(() => Record(Run, start, progress, cancellationToken), CancellationToken.None);

    /// <summary>The model's own solve.</summary>
    private protected abstract TResult Run(
        TStart? start, IProgress<ModelProgress>? progress, CancellationToken cancellationToken);

    /// <summary>Runs a solve as the solver's only one, times it, and makes it an activity.</summary>
    private protected TResult Record(
        Func<TStart?, IProgress<ModelProgress>?, CancellationToken, TResult> solve, TStart? start,
        IProgress<ModelProgress>? progress, CancellationToken cancellationToken)
    {
        using var use = guard.Enter();
        using var activity = SolveActivity.Start(GetType().Name);
        var began = Stopwatch.GetTimestamp();
        var result = solve(start, progress, cancellationToken);
        var work = result.Statistics = result.Statistics with
        {
            WarmStart = hasWorked || start is not null,
            Elapsed = Stopwatch.GetElapsedTime(began),
        };
        hasWorked |= work.OracleCalls > 0;
        activity?.Record(
            result.Status, result.HasSolution ? result.Objective : null, work.Pivots + work.SubproblemPivots,
            work.WarmStart);
        activity?.SetTag("boxstep.oracle_calls", work.OracleCalls).SetTag("boxstep.nodes", work.Nodes);
        return result;
    }
}
