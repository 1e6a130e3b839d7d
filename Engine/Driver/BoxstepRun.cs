namespace Boxstep;

/// <summary>
/// One solve, a step at a time: <see cref="MoveNext"/> gives the next <see cref="Point"/>, and the caller writes what
/// it finds there to <see cref="Cuts"/>. In between, it may await its subproblems or send them to other machines.
/// </summary>
public sealed class BoxstepRun
{
    private readonly BoxstepProblem problem;
    private readonly BoxstepOptions options;
    private readonly OuterModel model;
    private readonly Evaluation evaluation;
    private readonly CutWriter writer;
    private readonly SolveState state;
    private readonly BoxstepMethod method;
    private readonly IEnumerator<Evaluation> points;
    private readonly UseGuard guard = new();
    private readonly (long Version, long Cuts, long Pivots) atStart;
    private bool awaitsCuts;
    private bool isAbandoned;
    private BoxstepResult? result;

    internal BoxstepRun(
        BoxstepProblem problem, BoxstepOptions options, OuterModel model, Evaluation evaluation, double[] start,
        IPrimalRecovery? recovery, Deadline deadline)
    {
        (this.problem, this.options, this.model) = (problem, options, model);
        (this.evaluation, Deadline, Stop) = (evaluation, deadline, new OracleToken(deadline));
        writer = evaluation.WriterOf(0);
        state = new SolveState(problem, options, evaluation.Sign, recovery);
        method = new BoxstepMethod(problem, options, model, evaluation, state, deadline);
        points = method.Points(start).GetEnumerator();
        (writer.Stop, evaluation.Precision) = (Stop, options.FirstPrecision);
        atStart = (problem.Version, model.Bundle.Added, model.Pivots);
        if (problem.Lower.Where((lower, i) => lower > problem.Upper[i]).Any())
            state.OfferBound(double.NegativeInfinity);
    }

    /// <summary>The point to evaluate. The next step overwrites it.</summary>
    /// <exception cref="InvalidOperationException">The last <see cref="MoveNext"/> did not return true.</exception>
    public ReadOnlyMemory<double> Point => WhileAwaited(evaluation).Point;

    /// <summary>Takes the cuts at <see cref="Point"/>, from one thread at a time.</summary>
    /// <exception cref="InvalidOperationException">The last <see cref="MoveNext"/> did not return true.</exception>
    public CutWriter Cuts => WhileAwaited(writer);

    /// <summary>How far the solve has come.</summary>
    public BoxstepProgress Progress => new()
    {
        Value = evaluation.Sign * state.Value,
        Bound = evaluation.Sign * state.Bound,
        CenterValue = evaluation.Sign * (state.Boxes > 0 ? Box.CenterValue : state.Value),
        BoxSize = Box.CoversBounds ? double.PositiveInfinity : Box.Size,
        OracleCalls = state.OracleCalls,
        Boxes = state.Boxes,
    };

    /// <summary>The outcome.</summary>
    /// <exception cref="InvalidOperationException"><see cref="MoveNext"/> has not yet returned false.</exception>
    public BoxstepResult Result => result ?? throw new InvalidOperationException("The run has not ended.");

    internal OracleToken Stop { get; }

    internal Deadline Deadline { get; }

    private Box Box => method.Boxes.Box;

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
        if (isAbandoned || problem.Version != atStart.Version)
            throw new InvalidOperationException("The run cannot go on: it failed, or its driver has been used since.");

        isAbandoned = true;
        var end = Advance();
        isAbandoned = false;
        awaitsCuts = end is null;
        result = end is { } status ? Summarize(status) : null;
        if (!awaitsCuts)
            Stop.Dispose();
        return awaitsCuts;
    }

    internal void Abandon()
    {
        isAbandoned = true;
        Stop.Dispose();
    }

    private T WhileAwaited<T>(T value) =>
        awaitsCuts && !isAbandoned ? value : throw new InvalidOperationException("The run awaits no cuts.");

    private SolveStatus? Advance()
    {
        // After the deadline the oracle may have left its answer unfinished.
        if (Deadline.HasPassed(out var stop) || Stop.IsCanceled)
            return stop;
        if (awaitsCuts && Array.Exists(evaluation.Batches, batch => batch.HasGivenUp))
            return SolveStatus.Stalled;
        if (awaitsCuts)
            Record(calledOracle: true);
        while (state.Verdict is null)
        {
            if (!points.MoveNext())
                return state.Verdict ?? method.Boxes.Stop;
            if (Deadline.HasPassed(out stop))
                return stop;
            if (evaluation.NeedsOracle)
                return state.OracleCalls >= options.OracleCallLimit ? SolveStatus.IterationLimit : null;
            Record(calledOracle: false);
        }
        return state.Verdict;
    }

    private void Record(bool calledOracle)
    {
        evaluation.Complete();
        state.Record(evaluation, calledOracle);

        // The method will not see this answer, which must not end the solve if it contradicts the cuts.
        if (state.Verdict is not null && model.Bundle.Count > 0)
            model.Admit(evaluation, options);
    }

    private BoxstepResult Summarize(SolveStatus status)
    {
        var sign = evaluation.Sign;
        var bound = status != SolveStatus.Infeasible && state.Bound == double.NegativeInfinity
            ? double.PositiveInfinity
            : Math.Max(state.Bound, state.Value);
        return new BoxstepResult(
            status, state.HasPoint ? state.Point : null, sign * state.Value, sign * bound,
            double.IsPositiveInfinity(bound) ? null : state.Multipliers,
            new BoxstepStatistics
            {
                OracleCalls = state.OracleCalls,
                Boxes = state.Boxes,
                Cuts = model.Bundle.Added - atStart.Cuts,
                Pivots = model.Pivots - atStart.Pivots,
            });
    }
}
