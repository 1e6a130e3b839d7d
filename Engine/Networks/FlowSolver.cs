using System.Diagnostics;

namespace Boxstep;

/// <summary>
/// Solves a <see cref="FlowNetwork"/>, and solves it again after edits with work in proportion to their effect. Added
/// nodes or arcs cost one pass over the network besides. One solver serves one call at a time.
/// </summary>
public sealed class FlowSolver
{
    private const int PivotsBetweenReports = 10_000;

    private readonly UseGuard guard = new();
    private long editsSeen;

    /// <summary>Makes a solver that follows the network's edits.</summary>
    public FlowSolver(FlowNetwork network, FlowOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        (Network, Options) = (network, options ?? new FlowOptions());
    }

    /// <summary>The network that is solved.</summary>
    public FlowNetwork Network { get; }

    /// <summary>The options of the next solve. Another method goes on from the last one's flows.</summary>
    public FlowOptions Options { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); }

    /// <summary>The method at work, from which an oracle reads the solution in place.</summary>
    internal FlowAlgorithm? Algorithm { get; private set; }

    /// <summary>The pivots of all solves so far.</summary>
    internal long Pivots { get; private set; }

    private bool AlgorithmFits =>
        (Algorithm?.NodeCount, Algorithm?.ArcCount) == (Network.NodeCount, Network.ArcCount)
        && Algorithm is OutOfKilter == (Options.Method == FlowMethod.OutOfKilter);

    /// <summary>Finds a flow of least cost, going on from wherever the last solve ended.</summary>
    /// <exception cref="InvalidOperationException">The solver is in use on another thread.</exception>
    public FlowResult Solve(CancellationToken cancellationToken = default) => Solve(null, cancellationToken);

    /// <summary>
    /// Solves, and writes the outcome over an earlier result. That allocates nothing, and copies only what has changed.
    /// </summary>
    /// <param name="reuse">The result to overwrite and return; null for a new one.</param>
    /// <param name="cancellationToken">Stops the solve, which the next one takes up.</param>
    /// <exception cref="InvalidOperationException">The solver is in use on another thread.</exception>
    public FlowResult Solve(FlowResult? reuse, CancellationToken cancellationToken = default) =>
        Solve(reuse, null, cancellationToken);

    /// <summary>Solves, and reports on the way.</summary>
    /// <param name="reuse">The result to overwrite and return; null for a new one.</param>
    /// <param name="progress">Told the count of pivots now and then, and at the end.</param>
    /// <param name="cancellationToken">Stops the solve, which the next one takes up.</param>
    /// <exception cref="InvalidOperationException">The solver is in use on another thread.</exception>
    public FlowResult Solve(FlowResult? reuse, IProgress<PivotProgress>? progress, CancellationToken cancellationToken)
    {
        using var use = guard.Enter();
        using var activity = SolveActivity.Start(nameof(FlowSolver));
        var (started, warm, before) = (Stopwatch.GetTimestamp(), Algorithm is not null, Pivots);
        var reporter = progress is null ? null : ReporterTo(progress);
        var status = Optimize(new Deadline(Options.TimeLimit, cancellationToken) { Reporter = reporter });
        var result = reuse ?? new FlowResult();
        result.Take(Algorithm!, status, new FlowStatistics
        {
            Pivots = Pivots - before,
            WarmStart = warm,
            Elapsed = Stopwatch.GetElapsedTime(started),
        });
        reporter?.Finish(Pivots - before);
        activity?.Record(status, result.HasSolution ? result.Objective : null, Pivots - before, warm);
        return result;
    }

    /// <summary>Solves on a thread of the pool. A cancelled solve is a status, and does not cancel the task.</summary>
    public Task<FlowResult> SolveAsync(CancellationToken cancellationToken = default) =>
        SolveAsync(null, cancellationToken);

    /// <inheritdoc cref="SolveAsync(CancellationToken)"/>
    public Task<FlowResult> SolveAsync(
        IProgress<PivotProgress>? progress, CancellationToken cancellationToken = default) =>
        Task.Run(() => Solve(null, progress, cancellationToken), CancellationToken.None);

    /// <summary>Saves the point that the solver has reached, in linear time.</summary>
    /// <exception cref="InvalidOperationException">Nothing has been solved yet.</exception>
    public FlowState SaveState()
    {
        using var use = guard.EnterToRead();
        return Algorithm?.Save() ?? throw new InvalidOperationException("There is no state before the first solve.");
    }

    /// <summary>
    /// Makes the next solve go on from a state, in linear time. The network stays as it is, and may have been edited
    /// or have grown since the state was saved.
    /// </summary>
    /// <exception cref="ArgumentException">The state has more nodes or arcs than the network.</exception>
    public void RestoreState(FlowState state)
    {
        ArgumentNullException.ThrowIfNull(state);
        if (state.Potentials.Length > Network.NodeCount || state.ArcCount > Network.ArcCount)
            throw new ArgumentException("The state has more nodes or arcs than the network.", nameof(state));
        using var use = guard.Enter();
        Load(state);
    }

    /// <summary>Solves, and leaves the outcome in <see cref="Algorithm"/>.</summary>
    internal SolveStatus Optimize(in Deadline deadline)
    {
        if (AlgorithmFits)
            Algorithm!.Absorb(editsSeen);
        else
            Load(Algorithm?.Save());
        editsSeen = Network.Edits.Count;

        var before = Algorithm!.Pivots;
        var status = Algorithm.Optimize(deadline);
        Pivots += Algorithm.Pivots - before;
        return status;
    }

    private PivotReporter ReporterTo(IProgress<PivotProgress> progress)
    {
        var before = AlgorithmFits ? Algorithm!.Pivots : 0;
        return new PivotReporter(progress, PivotsBetweenReports, () => Algorithm!.Pivots - before);
    }

    private void Load(FlowState? state)
    {
        if (!AlgorithmFits)
            Algorithm = Options.Method == FlowMethod.OutOfKilter
                ? new OutOfKilter(Network)
                : new NetworkSimplex(Network);
        Algorithm!.Start(state);
        editsSeen = Network.Edits.Count;
    }
}
