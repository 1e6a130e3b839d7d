namespace Boxstep;

/// <summary>
/// A proximal bundle method (Kiwiel, 1990). The next point maximises the model less a quadratic term around the best
/// point. When that promises nothing, the step is lengthened until it does, or until the weights prove the bound. If
/// rounding errors stop it first, the boxes take over.
/// </summary>
internal sealed class ProximalMaster(MasterContext context) : IMaster
{
    /// <summary>A gain below this share of the value is lost in rounding.</summary>
    private const double LeastGain = 1e-13;

    /// <summary>The next solve starts with the last t that gained this multiple of ε.</summary>
    private const double RememberedGainInEpsilons = 100;

    private const double Lengthening = 8;
    private const int MostLengthenings = 12;

    /// <summary>For how many rounds an idle cut stays, if there is one component. Those of many go sooner.</summary>
    private const int IdleRounds = 20;

    private readonly SolveState state = context.State;
    private readonly Bundle bundle = context.Model.Bundle;
    private readonly ProximalProblem local = new(context, context.Model.Bundle);
    private readonly ProximalProof proof = new(context);
    private readonly Aggregation aggregation = new(context.Model.Bundle, context.Problem.Dimension);
    private readonly double[] center = new double[context.Problem.Dimension];
    private readonly double[] slope = new double[context.Problem.Dimension];
    private readonly Phases phases = new(context.Problem.Dimension);

    /// <summary>The cuts that had weight at the end of the last long steps, which the next ones will need.</summary>
    private readonly HashSet<HeldCut> spared = [];
    private bool hasProposed;
    private StepRule rule = null!;
    private double centerValue;
    private bool hasTightened;

    /// <summary>By what the rule's t has been multiplied to predict enough gain. It is halved at each round.</summary>
    private double multiplier = 1;

    /// <summary>How far the last step went that was worth its trial.</summary>
    private double? distance;

    public double PredictedGain => local.Value - local.Excess - centerValue;

    public IEnumerable<Evaluation> TakeOver(MasterStart start)
    {
        var (problem, options, model, evaluation, _, _) = context;
        var step = start.Step ?? (start.Size is null ? model.LastStep : null);
        var asksAgain = start.Cuts == MissingCuts.OfBestPoint || (start.Cuts == MissingCuts.None && step is null);
        if (asksAgain)
            yield return evaluation.At(state.Point, mayImprove: false);
        if (asksAgain || start.Cuts == MissingCuts.OfLastPoint)
            model.Admit(evaluation, options, Admission.All);
        model.DiscardLocalProblem();
        local.Reset();
        distance = start.Size;
        step ??= evaluation.IsFeasible ? StepRule.First(problem, model.Scales, options, evaluation, start.Size) : 0;
        rule = new StepRule(step.Value);
    }

    public double[]? Propose()
    {
        var lastGain = hasProposed ? PredictedGain : double.PositiveInfinity;
        hasProposed = true;
        state.Point.CopyTo(center, 0);
        centerValue = state.Value;
        bundle.Round++;
        rule.UpdateLowerBound(center, centerValue, context.Model.Scales);
        if (phases.Advance(lastGain, state.Epsilon))
            BeginPhase();
        var hasPoint = TryPredictEnough();
        while (!hasPoint && state.Verdict is null && !state.IsContradictory && TryRecover())
            hasPoint = TryPredictEnough();
        if (!hasPoint)
            return null;
        var oldest = bundle.Round - Math.Max(2, IdleRounds / (int)Math.Sqrt(bundle.Weights.Length));
        bundle.Drop(held => held.LastUsed < oldest && !spared.Contains(held));
        aggregation.Compress(local, PredictedGain);
        return local.Point;
    }

    public IEnumerable<Evaluation> AddCuts()
    {
        hasTightened = context.Model.Admit(context.Evaluation, context.Options, Admission.All);
        return [];
    }

    public StepKind Judge()
    {
        var evaluation = context.Evaluation;
        var gain = evaluation.Value - centerValue;
        if (!hasTightened && gain <= 0 && state.Value == centerValue)
            return TryRecover() ? StepKind.Null : StepKind.Last;
        if (PredictedGain > state.Epsilon)
            distance = context.Model.Scales.Distance(center, local.Point);
        if (!evaluation.IsFeasible)
            return StepKind.Null;

        evaluation.GetSubgradient(slope);
        var (rise, aggregateRise) = (0.0, 0.0);
        for (var i = 0; i < slope.Length; i++)
        {
            rise += slope[i] * (evaluation.Point[i] - center[i]);
            aggregateRise += local.Slope[i] * (local.Point[i] - center[i]);
        }

        rule.Adapt(PredictedGain, gain, cutError: gain - rise, slopeShare: aggregateRise / PredictedGain);
        if (gain > RememberedGainInEpsilons * state.Epsilon)
            context.Model.LastStep = rule.Step;
        return gain > 0 ? StepKind.Serious : StepKind.Null;
    }

    public MasterStart HandOver() => new(distance > 0 ? distance : null, MissingCuts.None, PrefersPrimal: true);

    private void BeginPhase()
    {
        multiplier = 1;
        foreach (var held in spared)
            held.LastUsed = bundle.Round;
        spared.Clear();
        if (!phases.TakesLongSteps)
            spared.UnionWith(bundle.All().Where(held => held.Weight > 0));
    }

    /// <summary>
    /// Gets ready for another try when rounding errors have stopped the steps, unless they often have.
    /// </summary>
    private bool TryRecover()
    {
        if (!phases.TrySwitch())
            return false;
        BeginPhase();
        rule.Shorten();
        aggregation.Stop();
        local.Reset();
        return true;
    }

    /// <summary>Lengthens the step until it promises enough, for as long as the weights can be found.</summary>
    private bool TryPredictEnough()
    {
        var enough = Math.Max(
            phases.LeastPredictedGain(state.Epsilon), LeastGain * context.Options.UnitAt(centerValue));
        multiplier = Math.Max(1, multiplier / 2);
        for (var tries = 0; tries <= MostLengthenings && TrySolve(multiplier * rule.Step); tries++)
        {
            if (PredictedGain > enough)
                return true;
            if (local.Excess > enough)
                break;
            multiplier *= Lengthening;
        }

        return false;
    }

    /// <returns>False if the solve has ended, or there is no point to go on with.</returns>
    private bool TrySolve(double step)
    {
        if (!double.IsNormal(step) || context.Deadline.HasPassed(out _) || context.PivotsLeft <= 0)
            return false;
        if (!local.TrySolve(center, centerValue, step) || !local.IsFeasible)
            return false;
        proof.Seek(local, step);
        return state.Verdict is null && !state.IsContradictory;
    }
}
