namespace Boxstep;

/// <summary>
/// The paper's master: the maximum of the model over a box, which is a linear program. It comes last, and
/// finishes every solve that the other masters leave open.
/// </summary>
internal sealed class BoxMaster(MasterContext context) : IMaster
{
    /// <summary>By what a box grows when it has nothing more to give, and still binds.</summary>
    private const double Widening = 4;

    /// <summary>How far a refused point is drawn towards the centre, as a share of the way.</summary>
    private const double Retreat = 0.1;

    /// <summary>The same, for a point that was refused with a new cut, and not for its rounding error.</summary>
    private const double DeepRetreat = 0.75;

    /// <summary>The box stops growing at this multiple of the horizon, which it then spans from any centre.</summary>
    private const double WidestInHorizons = 1e3;

    private readonly BoxstepOptions options = context.Options;
    private readonly OuterModel model = context.Model;
    private readonly Evaluation evaluation = context.Evaluation;
    private readonly SolveState state = context.State;
    private readonly CutAging aging = new(context.Model.Bundle, context.Options, context.Problem.Dimension);
    private readonly BoxProof proof = new(context);
    private IBoxRule rule = null!;
    private LocalProblem local = null!;
    private MasterStart start;

    /// <summary>Whether a cut of the last step tightens the model at the local solution.</summary>
    private bool hasTightened;

    public Box Box { get; } = new(context.Problem, context.Model.Scales);

    /// <summary>Whether it only seeks a first point of Y, for a master that needs one.</summary>
    public bool EndsInY { get; init; }

    public double PredictedGain => local.Value - Box.CenterValue;

    /// <summary>Why the points ran out, if the state has no verdict.</summary>
    public SolveStatus Stop { get; private set; } = SolveStatus.Stalled;

    private bool HasCenter => Box.CenterValue > double.NegativeInfinity;

    public IEnumerable<Evaluation> TakeOver(MasterStart start)
    {
        if (start.Cuts == MissingCuts.OfBestPoint)
            yield return evaluation.At(state.HasPoint ? state.Point : Box.Center, mayImprove: false);
        if (start.Cuts != MissingCuts.None)
            model.Admit(evaluation, options);

        this.start = start;
        rule ??= options.FixedBox is { } size
            ? new FixedBoxRule(size, options)
            : new AdaptiveBoxRule(start.Size, keepsCuts: options.CutRetention != CutRetention.DiscardAll);
        MoveBox();
        rule.Start(Box);
        local = model.LocalProblemAt(Box.Center, evaluation.Precision);
        local.Begin(options.ValueScale, start.PrefersPrimal);
        local.LimitPivots(context.PivotsLeft);
    }

    /// <summary>
    /// Where the paper would stop at a small gain, this widens the box, until either the gain is worth a trial or the
    /// box no longer binds and the weights prove the bound.
    /// </summary>
    public double[]? Propose()
    {
        while (true)
        {
            var status = local.Solve(Box, context.Deadline);
            if (!LocalProblem.IsSolved(status))
            {
                Stop = status;
                return null;
            }

            state.OfferBound(local.Bound + local.BoundError, local.CopyMultipliers);
            if (status == SolveStatus.Optimal && double.IsFinite(local.Value))
                proof.Seek(local, Box);
            local.LimitPivots(context.PivotsLeft);
            if (state.Verdict is not null || state.IsContradictory)
                return null;

            if (status == SolveStatus.Infeasible)
            {
                if (!TryWiden())
                    return null;
            }
            else if (!(local.BoxBinds && PredictedGain <= state.Epsilon && TryWiden()))
            {
                aging.AfterLocalSolve(local.Value);
                return local.Point;
            }
        }
    }

    public IEnumerable<Evaluation> AddCuts()
    {
        var (added, wasMoved) = (model.Bundle.Added, !evaluation.Point.AsSpan().SequenceEqual(local.Point));
        hasTightened = model.Admit(evaluation, options) || (wasMoved && model.Bundle.Added > added);
        if (!hasTightened && SecondTry(wasMoved) is { } second)
        {
            yield return second;
            hasTightened = model.Admit(evaluation, options);
        }

        // Where Y has many faces, most local solutions lie outside it. A point nearer the centre either gains, or
        // gives a face that matters there (Ben-Ameur and Neto, 2007).
        if (hasTightened && HasCenter && !evaluation.IsFeasible && options.FixedBox is null)
        {
            yield return DrawnIn(DeepRetreat);
            model.Admit(evaluation, options);
        }
    }

    public StepKind Judge()
    {
        if (EndsInY && state.HasPoint)
            return StepKind.Last;
        var trial = new Trial(
            PredictedGain, evaluation.Value - Box.CenterValue, state.Value - Box.CenterValue,
            Box.HasOnWall(local.Point), hasTightened);
        if (HasCenter ? state.Value < Box.CenterValue || rule.Adapt(Box, trial) : state.HasPoint)
            return StepKind.Serious;
        return hasTightened || (local.BoxBinds && TryWiden()) ? StepKind.Null : StepKind.Last;
    }

    public IEnumerable<Evaluation> MoveCenter()
    {
        if (HasCenter && options.LineSearch && state.Value > Box.CenterValue)
        {
            foreach (var point in new LineSearch(context.Problem, evaluation, state).Points(Box.Center))
            {
                yield return point;
                model.Admit(evaluation, options);
            }
        }

        MoveBox();
        aging.AfterMove();
    }

    public MasterStart HandOver() => start with
    {
        Cuts = EndsInY && state.IsBest(evaluation) ? MissingCuts.OfLastPoint : MissingCuts.OfBestPoint,
    };

    /// <summary>Another point to ask about, when the answer at the local solution taught the model nothing.</summary>
    private Evaluation? SecondTry(bool wasMoved)
    {
        // The oracle answered about a better point of its own, whose cuts were known.
        if (wasMoved && evaluation.Value <= Box.CenterValue)
            return evaluation.At(local.Point, mayImprove: false);

        // The point meets a feasibility cut, or a very steep support, only up to rounding. Try nearer the centre.
        return state.HasPoint && evaluation.Value < local.Value - state.Epsilon ? DrawnIn(Retreat) : null;
    }

    private Evaluation DrawnIn(double share) =>
        evaluation.At([.. local.Point.Select((y, i) => y + share * (Box.Center[i] - y))], mayImprove: false);

    private void MoveBox()
    {
        Box.MoveTo(state.HasPoint ? state.Point : evaluation.Point, state.Value);
        state.Boxes++;
    }

    private bool TryWiden()
    {
        if (Box.Size > WidestInHorizons * options.Horizon)
            return false;
        Box.Resize(Widening * Box.Size);
        return true;
    }
}
