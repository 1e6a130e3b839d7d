namespace Boxstep;

/// <summary>
/// Maximises a concave function, or minimises a convex one, that is known only through an oracle, over a sequence of
/// boxes (Hogan, Marsten and Blankenship, 1973). One driver serves one solve at a time.
/// </summary>
public sealed class BoxstepDriver
{
    private readonly IPrimalRecovery? recovery;
    private readonly UseGuard guard = new();
    private readonly int firstDimension;
    private OracleRunner? runner;
    private Evaluation evaluation;
    private OuterModel? model;
    private bool keepsCuts;
    private BoxstepRun? run;
    private IReadOnlyList<double>? restoredPoint;

    /// <summary>The thread that is inside the listener of a solve, where the state may be saved; 0 for none.</summary>
    private int reportingThread;

    /// <summary>A driver for an oracle, which may also be an <see cref="IPrimalRecovery"/>.</summary>
    public BoxstepDriver(IOracle oracle, BoxstepOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(oracle);
        ArgumentOutOfRangeException.ThrowIfNegative(oracle.SubproblemCount);
        recovery = oracle as IPrimalRecovery;
        Problem = new BoxstepProblem(oracle.Dimension, oracle.ComponentCount);
        evaluation = new Evaluation(Problem, Problem.Weights, OracleRunner.BatchCount(oracle.SubproblemCount));
        runner = new OracleRunner(oracle, oracle.SubproblemCount, evaluation);
        firstDimension = Problem.Dimension;
        Options = options ?? new BoxstepOptions();
    }

    /// <summary>A driver without an oracle, which runs only step by step, through <see cref="Begin"/>.</summary>
    public BoxstepDriver(int dimension, int componentCount = 1, BoxstepOptions? options = null)
    {
        Problem = new BoxstepProblem(dimension, componentCount);
        evaluation = new Evaluation(Problem, Problem.Weights, 1);
        firstDimension = dimension;
        Options = options ?? new BoxstepOptions();
    }

    /// <summary>The bounds and rows on y, and the explicit part of the function.</summary>
    public BoxstepProblem Problem { get; }

    /// <summary>The options of the next solve.</summary>
    public BoxstepOptions Options { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); }

    /// <summary>Maximises a concave function. An exception of the oracle reaches the caller as it is.</summary>
    /// <param name="start">
    /// The centre of the first box; by default the origin, or a restored point. It need not lie in Y.
    /// </param>
    /// <param name="progress">Told the state after each call of the oracle.</param>
    /// <param name="cancellationToken">Ends the solve with the best point and bound so far.</param>
    /// <exception cref="InvalidOperationException">
    /// The oracle's answers are incomplete or contradict each other.
    /// </exception>
    public BoxstepResult Maximize(
        IReadOnlyList<double>? start = null, IProgress<BoxstepProgress>? progress = null,
        CancellationToken cancellationToken = default) => Solve(Sense.Maximize, start, progress, cancellationToken);

    /// <summary>Minimises a convex function. An exception of the oracle reaches the caller as it is.</summary>
    /// <inheritdoc cref="Maximize"/>
    public BoxstepResult Minimize(
        IReadOnlyList<double>? start = null, IProgress<BoxstepProgress>? progress = null,
        CancellationToken cancellationToken = default) => Solve(Sense.Minimize, start, progress, cancellationToken);

    /// <summary>Maximises on a thread of the pool. A cancelled solve is a status.</summary>
    /// <inheritdoc cref="Maximize"/>
    public Task<BoxstepResult> MaximizeAsync(
        IReadOnlyList<double>? start = null, IProgress<BoxstepProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Task.Run(() => Maximize(start, progress, cancellationToken), CancellationToken.None);

    /// <summary>Minimises on a thread of the pool. A cancelled solve is a status.</summary>
    /// <inheritdoc cref="Maximize"/>
    public Task<BoxstepResult> MinimizeAsync(
        IReadOnlyList<double>? start = null, IProgress<BoxstepProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Task.Run(() => Minimize(start, progress, cancellationToken), CancellationToken.None);

    /// <summary>Starts a solve that the caller takes step by step. It ends any earlier one.</summary>
    public BoxstepRun Begin(
        Sense sense, IReadOnlyList<double>? start = null, CancellationToken cancellationToken = default)
    {
        using var use = guard.Enter();
        return Start(sense, start, cancellationToken);
    }

    /// <summary>
    /// Lets the next solve go on from the cuts and the basis of the last. Without this call it starts with none,
    /// since the oracle's data may have changed. Edits of <see cref="Problem"/> leave every cut valid.
    /// </summary>
    /// <param name="stillHolds">Says which cuts hold for the changed function; by default, all.</param>
    public void KeepCuts(Func<Cut, bool>? stillHolds = null)
    {
        using var use = guard.Enter();
        run?.Abandon();

        // If the caller's function throws, no cut is kept.
        (var kept, model) = (model, null);
        kept?.Keep(stillHolds);
        (model, keepsCuts) = (kept, true);
    }

    /// <summary>
    /// Saves the best point, the box and the cuts: after a solve, between the steps of a run, or inside a listener that
    /// is called on the solve's own thread.
    /// </summary>
    /// <exception cref="InvalidOperationException">Nothing has been solved, or the driver is in use.</exception>
    public BoxstepState SaveState()
    {
        if (reportingThread == Environment.CurrentManagedThreadId)
            return Save();
        using var use = guard.EnterToRead();
        return Save();

        BoxstepState Save() =>
            model is null ? throw new InvalidOperationException("There is no state before the first solve.")
            : run?.Save(model) ?? model.Save(restoredPoint!, boxSize: null);
    }

    /// <summary>
    /// Makes the next solve go on from a state, as after <see cref="KeepCuts"/>, and by default from its point. The
    /// cuts have to hold for this driver's function; a call of <see cref="KeepCuts"/> can then drop those that do not.
    /// </summary>
    /// <exception cref="ArgumentException">The state has other numbers of coordinates or components.</exception>
    public void RestoreState(BoxstepState state)
    {
        ArgumentNullException.ThrowIfNull(state);
        using var use = guard.Enter();
        if ((state.Point.Count, state.ComponentCount) != (Problem.Dimension, Problem.ComponentCount))
        {
            throw new ArgumentException(
                $"The state has {state.Point.Count} coordinates and {state.ComponentCount} components, and the " +
                $"problem has {Problem.Dimension} and {Problem.ComponentCount}.", nameof(state));
        }

        run?.Abandon();
        (model, restoredPoint, run, keepsCuts) = (OuterModel.Restore(Problem, state), state.Point, null, true);
    }

    /// <summary>
    /// Adds a coordinate to y, such as the price of a row that has been found violated. Where it is 0, v must be as it
    /// was. The oracle gets longer points from now on, and a start from before the call is filled up with zeros.
    /// </summary>
    /// <remarks>
    /// Between solves, <see cref="KeepCuts"/> then keeps the extended cuts. A run that is taken step by step goes on
    /// with them: call this before or after writing all the cuts of a step, and then call MoveNext.
    /// </remarks>
    /// <param name="lower">Its lower bound, at most 0.</param>
    /// <param name="upper">Its upper bound, at least 0.</param>
    /// <param name="linearTerm">Its entry of c.</param>
    /// <param name="slopeOf">
    /// The slope along it of each cut that is held, which usually follows from the cut's solution; null for a cut that
    /// cannot be extended and has to go.
    /// </param>
    /// <returns>The index of the coordinate.</returns>
    /// <exception cref="ArgumentException">The bounds exclude 0, or the term or a slope is not finite.</exception>
    public int AddCoordinate(double lower, double upper, double linearTerm, Func<Cut, double?> slopeOf)
    {
        using var use = guard.Enter();
        ArgumentNullException.ThrowIfNull(slopeOf);
        BoxstepProblem.CheckCoordinate(lower, upper, linearTerm);
        var goesOn = run?.TryPause() == true;
        var extended = model?.Extend(slopeOf);

        Problem.AddCoordinate(lower, upper, linearTerm);
        model = extended is null ? null : model!.With(extended);
        evaluation = new Evaluation(Problem, Problem.Weights, evaluation.Batches.Length) { Sign = evaluation.Sign };
        runner = runner?.For(evaluation);
        if (goesOn)
            run!.Resume(model!, evaluation);
        return Problem.Dimension - 1;
    }

    private BoxstepResult Solve(
        Sense sense, IReadOnlyList<double>? start, IProgress<BoxstepProgress>? progress, CancellationToken token)
    {
        using var use = guard.Enter();
        if (runner is null)
            throw new InvalidOperationException("This driver has no oracle. Run it step by step, with Begin.");
        using var activity = SolveActivity.Start(nameof(BoxstepDriver));
        var isWarm = start is not null || keepsCuts;
        var (steps, threads) = (Start(sense, start, token), Options.Threads);
        for (var goesOn = steps.MoveNext(); goesOn;)
        {
            runner.Evaluate(threads, steps.Deadline, steps.Stop);
            goesOn = steps.MoveNext();
            if (progress is not null)
                Report(progress, steps.Progress);
        }

        var result = steps.Result;
        activity?.Record(result.Status, result.HasPoint ? result.Value : null, result.Statistics.Pivots, isWarm);
        activity?.SetTag("boxstep.oracle_calls", result.Statistics.OracleCalls);
        return result;
    }

    private void Report(IProgress<BoxstepProgress> listener, BoxstepProgress progress)
    {
        reportingThread = Environment.CurrentManagedThreadId;
        try
        {
            listener.Report(progress);
        }
        finally
        {
            reportingThread = 0;
        }
    }

    private BoxstepRun Start(Sense sense, IReadOnlyList<double>? start, CancellationToken token)
    {
        var deadline = new Deadline(Options.TimeLimit, token, Options.TimeProvider);
        double[] point = [.. start ?? restoredPoint ?? new double[Problem.Dimension]];
        var hasLength = point.Length >= firstDimension && point.Length <= Problem.Dimension;
        if (!hasLength || !Array.TrueForAll(point, double.IsFinite))
            throw new ArgumentException($"The start must be {Problem.Dimension} finite numbers.", nameof(start));
        if (!Enum.IsDefined(sense))
            throw new ArgumentOutOfRangeException(nameof(sense));
        if (Problem.Parts.Any(part => (part.OuterSense ?? sense) != sense))
        {
            throw new InvalidOperationException(
                "An explicit component has to minimise when v is maximised, and to maximise when v is minimised.");
        }

        Array.Resize(ref point, Problem.Dimension);
        evaluation.Sign = sense == Sense.Maximize ? 1 : -1;
        if (!keepsCuts || model?.Suits(evaluation.Sign, Options.SingleCut) != true)
            model = new OuterModel(Problem, evaluation.Sign, Options.SingleCut);
        if (restoredPoint is null)
            model.RestoredBox = null;
        (keepsCuts, restoredPoint) = (false, null);
        run?.Abandon();
        return run = new BoxstepRun(Problem, Options, model, evaluation, point, recovery, deadline);
    }
}
