using System.Diagnostics.CodeAnalysis;

namespace Boxstep;

/// <summary>
/// One solve, a step at a time: <see cref="MoveNext"/> gives the next <see cref="Point"/>, and the caller writes what
/// it finds there to <see cref="Cuts"/>. In between, it may await its subproblems or send them to other machines.
/// </summary>
public sealed class BoxstepRun
{
    private readonly IPrimalRecovery? recovery;
    private readonly UseGuard guard = new();
    private readonly (long Cuts, long Pivots) atStart;
    private MasterContext context;
    private CutWriter writer;
    private BoxstepMethod method;
    private IEnumerator<Evaluation> points;
    private long version;
    private bool awaitsCuts;
    private bool isAbandoned;
    private BoxstepResult? result;

    internal BoxstepRun(
        BoxstepProblem problem, BoxstepOptions options, OuterModel model, Evaluation evaluation, double[] start,
        IPrimalRecovery? recovery, Deadline deadline)
    {
        (this.recovery, Stop, atStart) = (recovery, new OracleToken(deadline), (model.Bundle.Added, model.Pivots));
        model.Scales.Begin(options);
        evaluation.Precision = options.FirstPrecision;
        var state = new SolveState(problem, options, model.Scales, evaluation.Sign, recovery);
        Start(new MasterContext(problem, options, model, evaluation, state, deadline), start);
    }

    /// <summary>The point to evaluate. The next step overwrites it.</summary>
    /// <exception cref="InvalidOperationException">The last <see cref="MoveNext"/> did not return true.</exception>
    public ReadOnlyMemory<double> Point => WhileAwaited(Evaluation).Point;

    /// <summary>Takes the cuts at <see cref="Point"/>, from one thread at a time.</summary>
    /// <exception cref="InvalidOperationException">The last <see cref="MoveNext"/> did not return true.</exception>
    public CutWriter Cuts => WhileAwaited(writer);

    /// <summary>How far the solve has come.</summary>
    public BoxstepProgress Progress => new()
    {
        Value = Evaluation.Sign * State.SureValue,
        Bound = Evaluation.Sign * State.Bound,
        CenterValue = Evaluation.Sign * Math.Min(method.Box?.CenterValue ?? State.Value, State.SureValue),
        BoxSize = method.Box is { CoversBounds: true } ? double.PositiveInfinity : method.Box?.Size ?? 0,
        OracleCalls = State.OracleCalls,
        Boxes = State.Boxes,
    };

    /// <summary>The outcome.</summary>
    /// <exception cref="InvalidOperationException"><see cref="MoveNext"/> has not yet returned false.</exception>
    public BoxstepResult Result => result ?? throw new InvalidOperationException("The run has not ended.");

    internal OracleToken Stop { get; }

    internal Deadline Deadline => context.Deadline;

    private Evaluation Evaluation => context.Evaluation;

    private SolveState State => context.State;

    private bool IsStale => isAbandoned || context.Problem.Version != version;

    /// <summary>Takes in the cuts written since the last call, and finds the next point.</summary>
    /// <returns>False when the solve has ended, and <see cref="Result"/> is there.</returns>
    /// <exception cref="InvalidOperationException">
    /// The cuts are missing or contradict earlier ones, or the driver or its problem was used for something else.
    /// </exception>
    public bool MoveNext()
    {
        using var use = guard.Enter();
        if (result is not null)
            return false;
        ThrowIfStale();

        isAbandoned = true;
        var end = Advance();
        isAbandoned = false;
        awaitsCuts = end is null;
        result = end is { } status ? Summarize(status) : null;
        if (!awaitsCuts)
            Stop.Dispose();
        return awaitsCuts;
    }

    /// <summary>The best weights so far, as in <see cref="BoxstepResult.Estimate"/>; null if there are none.</summary>
    /// <exception cref="InvalidOperationException">The driver or its problem was used for something else.</exception>
    public PrimalEstimate? GetEstimate()
    {
        if (result is not null)
            return result.Estimate;
        ThrowIfStale();
        return EstimateOf(State.Estimate.Weights);
    }

    internal void Abandon()
    {
        isAbandoned = true;
        Stop.Dispose();
    }

    /// <summary>Takes in the cuts that have been written, if any, before the problem grows.</summary>
    /// <returns>False if the run cannot go on anyway.</returns>
    internal bool TryPause()
    {
        using var use = guard.Enter();
        if (result is not null || IsStale)
            return false;
        var hasAnswer = Array.Exists(Evaluation.Batches, batch => batch.Entries.Length > batch.RoundStart);
        isAbandoned = true;
        if (awaitsCuts && hasAnswer && !Deadline.HasPassed(out _) && !Evaluation.HasGivenUp)
        {
            State.OracleCalls++;
            if (!TryRecord())
            {
                // No second round can follow, so the rough answers must not move the centre.
                Evaluation.LimitValue(State.Value);
                State.Record(Evaluation);
            }

            context.Model.Admit(Evaluation, context.Options, Admission.Deep);
        }

        // The method starts again, so that the run can go on even if the new coordinate is refused.
        isAbandoned = false;
        Start(context, RestartFor(context.Model));
        return true;
    }

    /// <summary>Goes on from the best point, with a model and an evaluation that have more coordinates.</summary>
    internal void Resume(OuterModel model, Evaluation evaluation)
    {
        var state = new SolveState(context.Problem, context.Options, model.Scales, evaluation.Sign, recovery);
        state.Continue(State);
        evaluation.Precision = Evaluation.Precision;
        Start(context with { Model = model, Evaluation = evaluation, State = state }, RestartFor(model));
    }

    /// <summary>Where to ask the oracle first; null if the cuts that are held are enough to go on with.</summary>
    private double[]? RestartFor(OuterModel model)
    {
        if (State.HasPoint && model.Bundle.IsComplete)
            return null;
        var start = new double[context.Problem.Dimension];
        (State.HasPoint ? State.Point : Evaluation.Point).CopyTo(start, 0);
        return start;
    }

    [MemberNotNull(nameof(context), nameof(writer), nameof(method), nameof(points))]
    private void Start(MasterContext next, double[]? start)
    {
        (context, version, awaitsCuts) = (next, next.Problem.Version, false);
        (writer, method) = (Evaluation.WriterOf(0), new BoxstepMethod(next));
        (writer.Stop, points) = (Stop, method.Points(start).GetEnumerator());
        if (start is not null)
            start.CopyTo(Evaluation.Point, 0);
        if (next.Problem.Lower.Where((lower, i) => lower > next.Problem.Upper[i]).Any())
            State.OfferBound(double.NegativeInfinity);
    }

    private void ThrowIfStale()
    {
        if (IsStale)
            throw new InvalidOperationException("The run cannot go on: it failed, or its driver has been used since.");
    }

    private T WhileAwaited<T>(T value) =>
        awaitsCuts && !isAbandoned ? value : throw new InvalidOperationException("The run awaits no cuts.");

    private SolveStatus? Advance()
    {
        // After the deadline the oracle may have left its answer unfinished.
        if (Deadline.HasPassed(out var stop) || Stop.IsCanceled)
            return stop;
        if (awaitsCuts && Evaluation.HasGivenUp)
            return SolveStatus.Stalled;
        if (awaitsCuts)
        {
            State.OracleCalls++;
            if (!TryRecord())
            {
                Evaluation.Repeat();
                return StatusIfOutOfCalls();
            }
        }

        while (State.Verdict is null)
        {
            if (!points.MoveNext())
                return State.Verdict ?? method.Stop;
            if (Deadline.HasPassed(out stop))
                return stop;
            if (Evaluation.NeedsOracle)
                return StatusIfOutOfCalls();
            TryRecord();
        }
        return State.Verdict;
    }

    private SolveStatus? StatusIfOutOfCalls() =>
        State.OracleCalls >= context.Options.OracleCallLimit ? SolveStatus.IterationLimit : null;

    /// <returns>False if the answers are too rough for a decision, and the oracle has to be asked again.</returns>
    private bool TryRecord()
    {
        var (_, options, model, evaluation, state, _) = context;
        evaluation.Complete();
        InexactAnswers.CheckBounds(evaluation, options);
        if (evaluation is { IsFeasible: true, IsInexact: true, IsRough: true })
        {
            if (!InexactAnswers.SufficeForNullStep(evaluation, model, state))
                return false;
            evaluation.LimitValue(state.Value);
        }

        state.Record(evaluation);

        // The method will not see this answer, which must not end the solve if it contradicts the cuts.
        if (state.Verdict is not null && model.Bundle.Count > 0)
            model.Admit(evaluation, options);
        return true;
    }

    private PrimalEstimate? EstimateOf(Multipliers? weights) => weights is null
        ? null
        : new(weights, context.Problem, weights.Sum(context.Model.Scales, context.Options.ValueScale), Evaluation.Sign);

    private BoxstepResult Summarize(SolveStatus status)
    {
        var (sign, state) = (Evaluation.Sign, State);
        var bound = status != SolveStatus.Infeasible && state.Bound == double.NegativeInfinity
            ? double.PositiveInfinity
            : Math.Max(state.Bound, state.SureValue);
        var proof = double.IsPositiveInfinity(bound) ? null : state.Multipliers;
        var best = status is SolveStatus.Optimal or SolveStatus.Stalled ? proof : null;
        return new BoxstepResult(
            status, state.HasPoint ? state.SurePoint : null, sign * state.SureValue, sign * bound, proof,
            status == SolveStatus.Infeasible ? null : EstimateOf(best ?? state.Estimate.Weights),
            new BoxstepStatistics
            {
                OracleCalls = state.OracleCalls,
                Boxes = state.Boxes,
                Cuts = context.Model.Bundle.Added - atStart.Cuts,
                Pivots = context.Model.Pivots - atStart.Pivots,
            });
    }
}
