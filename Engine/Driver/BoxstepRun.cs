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
    private readonly Standing standing;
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
        (Evaluation, Deadline) = (evaluation, deadline);
        standing = new Standing(problem, options, evaluation.Sign, recovery);
        method = new BoxstepMethod(problem, options, model, evaluation, standing, deadline);
        points = method.Points(start).GetEnumerator();
        (evaluation.Stop, evaluation.Precision) = (new OracleToken(deadline), options.FirstPrecision);
        atStart = (problem.Version, model.Bundle.Added, model.Pivots);
        if (problem.Lower.Where((lower, i) => lower > problem.Upper[i]).Any())
            standing.Offer(double.NegativeInfinity, null);
    }

    /// <summary>The point to evaluate. The next step overwrites it.</summary>
    /// <exception cref="InvalidOperationException">The last <see cref="MoveNext"/> did not return true.</exception>
    public ReadOnlyMemory<double> Point => Awaited.Point;

    /// <summary>Takes the cuts at <see cref="Point"/>, from one thread at a time.</summary>
    /// <exception cref="InvalidOperationException">The last <see cref="MoveNext"/> did not return true.</exception>
    public CutWriter Cuts => Awaited.Writers[0];

    /// <summary>How far the solve has come.</summary>
    public BoxstepProgress Progress => new()
    {
        Value = Evaluation.Sign * standing.Value,
        Bound = Evaluation.Sign * standing.Bound,
        CenterValue = Evaluation.Sign * (standing.Boxes > 0 ? method.Box.CenterValue : standing.Value),
        BoxSize = method.Box.CoversBounds ? double.PositiveInfinity : method.Box.Size,
        OracleCalls = standing.OracleCalls,
        Boxes = standing.Boxes,
    };

    /// <summary>The outcome.</summary>
    /// <exception cref="InvalidOperationException"><see cref="MoveNext"/> has not yet returned false.</exception>
    public BoxstepResult Result => result ?? throw new InvalidOperationException("The run has not ended.");

    internal Evaluation Evaluation { get; }

    internal Deadline Deadline { get; }

    private Evaluation Awaited =>
        awaitsCuts && !isAbandoned ? Evaluation : throw new InvalidOperationException("The run awaits no cuts.");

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
            Evaluation.Stop.Dispose();
        return awaitsCuts;
    }

    internal void Abandon()
    {
        isAbandoned = true;
        Evaluation.Stop.Dispose();
    }

    private SolveStatus? Advance()
    {
        // After the deadline the oracle may have left its answer unfinished.
        if (Deadline.HasPassed(out var stop) || Evaluation.Stop.IsCanceled)
            return stop;
        if (awaitsCuts && Array.Exists(Evaluation.Writers, writer => writer.HasGivenUp))
            return SolveStatus.Stalled;
        if (awaitsCuts)
            Record(calledOracle: true);
        while (standing.Verdict is null)
        {
            if (!points.MoveNext())
                return standing.Verdict ?? method.Stop;
            if (Deadline.HasPassed(out stop))
                return stop;
            if (Evaluation.IsFeasible)
                return standing.OracleCalls >= options.OracleCallLimit ? SolveStatus.IterationLimit : null;
            Record(calledOracle: false);
        }
        return standing.Verdict;
    }

    private void Record(bool calledOracle)
    {
        Evaluation.Complete();
        standing.Record(Evaluation, calledOracle);

        // The method will not see this answer, which must not end the solve if it contradicts the cuts.
        if (standing.Verdict is not null && model.Bundle.Count > 0)
            model.Admit(Evaluation, options);
    }

    private BoxstepResult Summarize(SolveStatus status)
    {
        var sign = Evaluation.Sign;
        var bound = status != SolveStatus.Infeasible && standing.Bound == double.NegativeInfinity
            ? double.PositiveInfinity
            : Math.Max(standing.Bound, standing.Value);
        return new BoxstepResult(
            status, standing.HasPoint ? standing.Point : null, sign * standing.Value, sign * bound,
            double.IsPositiveInfinity(bound) ? null : standing.Multipliers,
            new BoxstepStatistics
            {
                OracleCalls = standing.OracleCalls,
                Boxes = standing.Boxes,
                Cuts = model.Bundle.Added - atStart.Cuts,
                Pivots = model.Pivots - atStart.Pivots,
            });
    }
}
