using System.Diagnostics;

namespace Boxstep;

/// <summary>
/// Finds a maximum flow and a minimum cut between two nodes of a <see cref="FlowNetwork"/>. After changes of bounds it
/// goes on from its last flow and cut. One solver serves one call at a time.
/// </summary>
/// <remarks>
/// An arc's upper bound is its capacity, and a negative lower bound its capacity the other way. Costs and supplies play
/// no part.
/// </remarks>
public sealed class MaxFlowSolver
{
    /// <summary>
    /// Each start under a lower ceiling gains some ten digits, of the two hundred that bounds can span.
    /// </summary>
    private const int MostStarts = 32;
    private const int PushesBetweenReports = 100_000;

    private readonly UseGuard guard = new();
    private SaturatedCut? cut;
    private bool isStarted;
    private long editsSeen;

    /// <summary>Makes a solver that follows the network's edits.</summary>
    /// <exception cref="ArgumentException">A node is not of the network, or the two are the same.</exception>
    public MaxFlowSolver(FlowNetwork network, Node source, Node sink, MaxFlowOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        (Network, Options) = (network, options ?? new MaxFlowOptions());
        SetTerminals(source, sink);
    }

    /// <summary>The network that is solved.</summary>
    public FlowNetwork Network { get; }

    /// <summary>The node from which the flow comes.</summary>
    public Node Source { get; private set; }

    /// <summary>The node to which it goes.</summary>
    public Node Sink { get; private set; }

    /// <summary>The options of the next solve.</summary>
    public MaxFlowOptions Options { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); }

    /// <summary>Chooses other ends. The next solve starts from the flow of zero, in the same work space.</summary>
    /// <exception cref="ArgumentException">A node is not of the network, or the two are the same.</exception>
    public void SetTerminals(Node source, Node sink)
    {
        using var use = guard.Enter();
        if (Network.IndexOf(source) == Network.IndexOf(sink))
            throw new ArgumentException("The source and the sink must be different nodes.", nameof(sink));
        isStarted &= (source, sink) == (Source, Sink);
        (Source, Sink) = (source, sink);
    }

    /// <summary>Finds a maximum flow, going on from wherever the last solve ended.</summary>
    /// <exception cref="InvalidOperationException">An arc's bounds exclude 0, or the solver is in use.</exception>
    public MaxFlowResult Solve(CancellationToken cancellationToken = default) => Solve(null, cancellationToken);

    /// <inheritdoc cref="Solve(CancellationToken)"/>
    /// <param name="progress">Told the count of pushes now and then, and at the end.</param>
    /// <param name="cancellationToken">Stops the solve, which the next one takes up.</param>
    public MaxFlowResult Solve(IProgress<PivotProgress>? progress, CancellationToken cancellationToken = default)
    {
        using var use = guard.Enter();
        using var activity = SolveActivity.Start(nameof(MaxFlowSolver));
        var (started, deadline) = (Stopwatch.GetTimestamp(), new Deadline(Options.TimeLimit, cancellationToken));
        var work = FollowNetwork();
        var (isWarm, before) = (isStarted, work.Pushes);
        var reporter = progress is null
            ? null
            : new PivotReporter(progress, PushesBetweenReports, () => work.Pushes - before);
        var result = Run(work, deadline with { Reporter = reporter });
        result.Statistics = new FlowStatistics
        {
            Pivots = work.Pushes - before,
            WarmStart = isWarm,
            Elapsed = Stopwatch.GetElapsedTime(started),
        };
        reporter?.Finish(result.Statistics.Pivots);
        activity?.Record(result.Status, result.HasSolution ? result.Objective : null, result.Statistics.Pivots, isWarm);
        return result;
    }

    /// <summary>Solves on a thread of the pool. A cancelled solve is a status, and does not cancel the task.</summary>
    public Task<MaxFlowResult> SolveAsync(CancellationToken cancellationToken = default) =>
        SolveAsync(null, cancellationToken);

    /// <inheritdoc cref="SolveAsync(CancellationToken)"/>
    public Task<MaxFlowResult> SolveAsync(
        IProgress<PivotProgress>? progress, CancellationToken cancellationToken = default) =>
        Task.Run(() => Solve(progress, cancellationToken), CancellationToken.None);

    private SaturatedCut FollowNetwork()
    {
        if (cut is null || (cut.Graph.NodeCount, cut.Graph.ArcCount) != (Network.NodeCount, Network.ArcCount))
            (cut, isStarted) = (new SaturatedCut(Network), false);
        var edits = Network.Edits;
        if (isStarted && edits.ReachesBackTo(editsSeen))
        {
            for (var edit = editsSeen; edit < edits.Count; edit++)
            {
                if (edits[edit] >= 0)
                    Absorb(cut, edits[edit]);
            }
        }
        else
        {
            for (var arc = 0; arc < Network.ArcCount; arc++)
                Absorb(cut, arc);
        }

        editsSeen = edits.Count;
        return cut;
    }

    private void Absorb(SaturatedCut work, int arc)
    {
        if (Network.Lowers[arc] > 0 || Network.Uppers[arc] < 0)
        {
            throw new InvalidOperationException(
                $"The bounds of the arc with the index {arc} exclude a flow of 0. Use a FlowSolver for such arcs.");
        }

        isStarted = isStarted && work.TryAbsorb(arc);
    }

    /// <summary>
    /// A huge capacity that is saturated drowns the digits of the other flows, and the last check fails. No flow needs
    /// more than the capacity of the cut that was found, so the method then starts again with that as a ceiling.
    /// </summary>
    private MaxFlowResult Run(SaturatedCut work, in Deadline deadline)
    {
        var ceiling = double.PositiveInfinity;
        for (var start = 0; start < MostStarts; start++)
        {
            if (deadline.HasPassed(out var early))
                return new MaxFlowResult(early);
            if (!isStarted && !(isStarted = work.TryStart(Source.Index, Sink.Index, ceiling)))
                break;
            if (work.Balance(deadline) is { } stop)
                return new MaxFlowResult(stop);

            var flows = GC.AllocateUninitializedArray<double>(Network.ArcCount);
            for (var arc = 0; arc < flows.Length; arc++)
                flows[arc] = Branchless.Min(work.Graph.Flow(arc), Network.Uppers[arc]);
            var (capacity, passes) = MaxFlowCheck.Judge(Network, flows, work.IsOnSourceSide, work.Source, work.Sink);
            if (passes)
                return new MaxFlowResult(Network, flows, [.. work.IsOnSourceSide], capacity);
            isStarted = false;
            ceiling = Math.Min(ceiling, Math.Max(2 * capacity, double.Epsilon));
        }

        var path = MaxFlowCheck.FindUnlimitedPath(Network, Source.Index, Sink.Index);
        return new MaxFlowResult(path is null ? SolveStatus.Stalled : SolveStatus.Unbounded, path);
    }
}
