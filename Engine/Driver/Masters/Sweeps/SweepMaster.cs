using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// A proximal bundle method (Lemaréchal, 1978) with rough steps, for many components. It brings the point, the cuts and
/// their weights close to the optimum for a small part of what pivots would cost, and leaves the last digits and the
/// proof to the next master. It does not see the rows on y, and ends at the first point that violates one.
/// </summary>
internal sealed class SweepMaster(MasterContext context, int steps) : IMaster
{
    /// <summary>When no more than this share of the value is left to gain, pivots are quicker than sweeps.</summary>
    private const double HandOverRelativeGain = 5e-6;

    /// <summary>A step is too long for the sweeps if they leave this share of its predicted gain as excess.</summary>
    private const double Unbalanced = 0.2;

    /// <summary>After so many such steps in a row, the sweeps have done what they can.</summary>
    private const int MostUnbalancedSteps = 4;

    /// <summary>A loss mostly means that cuts were missing, so the step shrinks only gently.</summary>
    private const double Shrinking = 1 / 1.4;

    /// <summary>A cut goes when it has had no weight for more rounds than this.</summary>
    private const int IdleRounds = 2;

    /// <summary>
    /// For each coordinate off its bounds, so many components keep all their cuts when they are thinned.
    /// </summary>
    private const int SplitPerCoordinate = 4;

    private readonly BoxstepOptions options = context.Options;
    private readonly OuterModel model = context.Model;
    private readonly Evaluation evaluation = context.Evaluation;
    private readonly SolveState state = context.State;
    private readonly Bundle bundle = context.Model.Bundle;

    private readonly WeightBalancer balancer =
        new(context.Problem, context.Model.Bundle, context.Model.Scales, context.Evaluation.Sign);

    private readonly List<WeightedCut> weights = [];
    private int stepsLeft = steps;
    private int unbalanced;
    private double step;
    private double centerValue;

    /// <summary>How far the last step went.</summary>
    private double distance;

    /// <summary>Whether the boxes come next, for which the cuts are thinned out.</summary>
    public bool PrecedesBoxes { get; init; }

    public double PredictedGain { get; private set; }

    public IEnumerable<Evaluation> TakeOver(MasterStart start)
    {
        model.Admit(evaluation, options, Admission.Deep);
        step = StepRule.First(context.Problem, model.Scales, options, evaluation, start.Size);
        return [];
    }

    public double[]? Propose()
    {
        if (stepsLeft-- <= 0 || !double.IsNormal(step))
            return null;
        balancer.Solve(state.Point, step);
        (centerValue, PredictedGain) = (state.Value, balancer.Value - state.Value);
        if (!double.IsFinite(PredictedGain))
            return null;
        TakeWeights();
        distance = model.Scales.Distance(balancer.Point, state.Point);
        return state.Verdict is null ? balancer.Point : null;
    }

    public IEnumerable<Evaluation> AddCuts()
    {
        model.Admit(evaluation, options, Admission.Deep);
        return [];
    }

    public StepKind Judge()
    {
        var predicted = PredictedGain;
        unbalanced = balancer.Excess > Unbalanced * predicted ? unbalanced + 1 : 0;
        var isDone = unbalanced == MostUnbalancedSteps || IsLittle(Math.Max(predicted, balancer.Excess));
        if (isDone || !evaluation.IsFeasible)
            return StepKind.Last;
        var gain = evaluation.Value - centerValue;
        step *= unbalanced > 0 || gain < 0 ? Shrinking : AdaptiveBoxRule.Growth(gain / predicted);
        return gain > 0 ? StepKind.Serious : StepKind.Null;
    }

    public MasterStart HandOver()
    {
        if (!PrecedesBoxes)
            return new(distance > 0 ? distance : null, MissingCuts.None) { Step = step };
        var isThinned = distance > 0 && double.IsNormal(step) && double.IsFinite(PredictedGain) && TryThinOut();
        return new(options.InitialBox ?? (distance > 0 ? distance : null), MissingCuts.None, PrefersPrimal: isThinned);
    }

    private bool IsLittle(double gain) => gain < HandOverRelativeGain * options.UnitAt(state.Value);

    /// <summary>Ages the cuts by their new weights, and lets the oracle make a solution of them.</summary>
    private void TakeWeights()
    {
        bundle.Round++;
        weights.Clear();
        foreach (var component in bundle.Components)
        {
            foreach (var held in CollectionsMarshal.AsSpan(component.Cuts))
            {
                if (held.Weight == 0)
                    continue;
                held.LastUsed = bundle.Round;
                weights.Add(new WeightedCut(held.Cut, held.Weight));
            }
        }
        bundle.DropUnusedSince(bundle.Round - IdleRounds);
        SummedCuts.Expand(weights);
        state.Recover(CollectionsMarshal.AsSpan(weights));
        state.Estimate.Offer(
            balancer.Slope, balancer.Point, balancer.Value,
            () => new Multipliers(context.Problem, evaluation.Sign, CollectionsMarshal.AsSpan(weights), terms: []));
    }

    /// <summary>Weighs the last point's cuts too, and thins all out to what a basis can use.</summary>
    private bool TryThinOut()
    {
        balancer.Solve(state.Point, step);
        if (!double.IsFinite(balancer.Value))
            return false;
        var unneeded = balancer.Concentrate(SplitPerCoordinate * evaluation.CountOffBounds());
        bundle.ForgetValues();
        bundle.Drop(unneeded.Contains);
        return true;
    }
}
