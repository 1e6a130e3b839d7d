namespace Boxstep;

/// <summary>
/// Steps 1 to 3 and 2a to 2e of the paper, for one solve. The method is written as a sequence of points: whoever runs
/// it has each one evaluated and recorded in the standing, and stops as soon as the standing has a verdict.
/// </summary>
internal sealed class BoxstepMethod
{
    /// <summary>By what a box grows when it has nothing more to give, and still binds.</summary>
    private const double Widening = 4;

    /// <summary>How far a refused point is drawn towards the centre, as a share of the way.</summary>
    private const double Retreat = 0.1;

    /// <summary>The same, for a point that was refused with a new cut, and not for its rounding error.</summary>
    private const double DeepRetreat = 0.75;

    /// <summary>The box stops growing at this multiple of the horizon, which it then spans from any centre.</summary>
    private const double WidestInHorizons = 1e3;

    /// <summary>From so many coordinates on, proximal steps on a sum of components save more than they cost.</summary>
    private const int ManyCoordinates = 50;

    private static readonly SubgradientStart ProximalStart = new() { Schedule = SubgradientSchedule.Proximal };

    private readonly BoxstepProblem problem;
    private readonly BoxstepOptions options;
    private readonly OuterModel model;
    private readonly Evaluation evaluation;
    private readonly Standing standing;
    private readonly Deadline deadline;
    private readonly CutKeeper keeper;

    public BoxstepMethod(
        BoxstepProblem problem, BoxstepOptions options, OuterModel model, Evaluation evaluation, Standing standing,
        Deadline deadline)
    {
        (this.problem, this.options, this.model) = (problem, options, model);
        (this.evaluation, this.standing, this.deadline) = (evaluation, standing, deadline);
        Box = new Box(problem);
        keeper = new CutKeeper(model.Bundle, options, problem.Dimension);
    }

    public Box Box { get; }

    /// <summary>Why the points ran out, if the standing has no verdict.</summary>
    public SolveStatus Stop { get; private set; } = SolveStatus.Stalled;

    public IEnumerable<Evaluation> Points(double[] start)
    {
        // Step 1.
        yield return evaluation.At(start, mayImprove: true);
        var firstSize = options.InitialBox;
        if (evaluation.IsFeasible && ChooseAscent() is { } ascent)
        {
            foreach (var point in ascent.Points())
                yield return point;
            if (standing.Verdict is not null)
                yield break;
            firstSize ??= ascent.Spread > 0 ? ascent.Spread : null;
        }
        else
        {
            model.Admit(evaluation, options);
        }
        var rule = ChooseRule(firstSize);
        MoveBox();
        rule.Start(Box);

        var (remedies, lastPivot) = (new Remedies(model, evaluation, standing), model.Pivots + options.PivotLimit);
        while (true)
        {
            var local = model.LocalProblemAt(Box.Center, evaluation.Precision);
            (local.PivotLimit, local.ValueScale) = (local.Pivots + lastPivot - model.Pivots, options.ValueScale);
            foreach (var point in Boxes(local, rule))
                yield return point;
            if (standing.Verdict is not null || Stop != SolveStatus.Stalled || !remedies.TryNext())
                yield break;

            yield return evaluation.At(standing.HasPoint ? standing.Point : Box.Center, mayImprove: false);
            model.Admit(evaluation, options);
            MoveBox();
            rule.Start(Box);
        }
    }

    /// <summary>Steps 2 and 3, until there is a verdict, a stop or a stall.</summary>
    private IEnumerable<Evaluation> Boxes(LocalProblem local, IBoxRule rule)
    {
        var lineSearch = options.LineSearch ? new LineSearch(problem, evaluation, standing) : null;
        while (TrySolve(local))
        {
            // Steps 2c and 2d.
            yield return evaluation.At(local.Point, mayImprove: true);
            var (added, wasMoved) = (model.Bundle.Added, !evaluation.Point.AsSpan().SequenceEqual(local.Point));
            var refined = model.Admit(evaluation, options) || (wasMoved && model.Bundle.Added > added);
            if (!refined && SecondTry(local, wasMoved) is { } second)
            {
                yield return second;
                refined = model.Admit(evaluation, options);
            }

            // Where Y has many faces, most local solutions lie outside it. A point nearer the centre either gains, or
            // gives a face that matters there (Ben-Ameur and Neto, 2007).
            var hasCenter = Box.CenterValue > double.NegativeInfinity;
            if (refined && hasCenter && !evaluation.IsFeasible && options.FixedBox is null)
            {
                yield return DrawnIn(local.Point, DeepRetreat);
                model.Admit(evaluation, options);
            }

            // Steps 2e and 3.
            if (hasCenter ? rule.Moves(Box, Judge(local, refined)) : standing.HasPoint)
            {
                foreach (var point in hasCenter && lineSearch is not null ? lineSearch.Points(Box.Center) : [])
                {
                    yield return point;
                    model.Admit(evaluation, options);
                }
                MoveBox();
                keeper.AfterMove();
            }
            else if (!refined && !(local.BoxBinds && TryWiden()))
            {
                yield break;
            }
        }
    }

    /// <summary>
    /// Step 2b. Where the paper would stop at a small gain, this widens the box, until either the gain is worth a
    /// trial or the box no longer binds and the weights prove the bound.
    /// </summary>
    private bool TrySolve(LocalProblem local)
    {
        while (true)
        {
            var status = local.Solve(Box, deadline);
            if (!LocalProblem.IsSolved(status))
            {
                Stop = status;
                return false;
            }
            standing.Offer(local.Bound + local.BoundError, local);
            if (status == SolveStatus.Optimal && double.IsFinite(local.Value))
                standing.Recover(local.Weights);
            if (standing.Verdict is not null || standing.IsContradictory)
                return false;

            if (status == SolveStatus.Infeasible)
            {
                if (!TryWiden())
                    return false;
            }
            else if (!(local.BoxBinds && local.Value - Box.CenterValue <= standing.Epsilon && TryWiden()))
            {
                keeper.AfterLocalSolve(local.Value);
                return true;
            }
        }
    }

    private IAscent? ChooseAscent()
    {
        var isCold = !model.HasBasis && (options.FixedBox ?? options.InitialBox) is null;
        var isLarge = problem.Dimension >= ManyCoordinates && model.Bundle.Components.Length > 1;
        return (options.SubgradientStart ?? (isCold && isLarge ? ProximalStart : null)) switch
        {
            null or { Steps: 0 } => null,
            { Schedule: SubgradientSchedule.Proximal } when problem.Parts.Count > 0 => null,
            { Schedule: SubgradientSchedule.Proximal, Steps: var steps } =>
                new ProximalAscent(problem, options, steps, model, evaluation, standing),
            var settings => new SubgradientAscent(problem, options, settings, model, evaluation, standing),
        };
    }

    private IBoxRule ChooseRule(double? firstSize) => options.FixedBox is { } size
        ? new FixedBoxRule(size, options)
        : new AdaptiveBoxRule(firstSize, keepsCuts: options.CutRetention != CutRetention.DiscardAll);

    /// <summary>Another point to ask about, when the answer at the local solution taught the model nothing.</summary>
    private Evaluation? SecondTry(LocalProblem local, bool wasMoved)
    {
        // The oracle answered about a better point of its own, whose cuts were known.
        if (wasMoved && evaluation.Value <= Box.CenterValue)
            return evaluation.At(local.Point, mayImprove: false);

        // The point meets a feasibility cut, or a very steep support, only up to rounding. Try nearer the centre.
        if (!standing.HasPoint || evaluation.Value >= local.Value - standing.Epsilon)
            return null;
        return DrawnIn(local.Point, Retreat);
    }

    private Evaluation DrawnIn(double[] point, double share) =>
        evaluation.At([.. point.Select((y, i) => y + share * (Box.Center[i] - y))], mayImprove: false);

    private Trial Judge(LocalProblem local, bool refined) => new(
        local.Value - Box.CenterValue, evaluation.Value - Box.CenterValue, standing.Value - Box.CenterValue,
        Box.HasOnWall(local.Point), refined);

    private void MoveBox()
    {
        Box.MoveTo(standing.HasPoint ? standing.Point : evaluation.Point, standing.Value);
        standing.Boxes++;
    }

    private bool TryWiden()
    {
        if (Box.Size > WidestInHorizons * options.Horizon)
            return false;
        Box.Resize(Widening * Box.Size);
        return true;
    }
}
