using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// A proximal bundle method (Lemaréchal, 1978) with rough steps: each goes from the best point along a weighted sum of
/// all the cuts held. It brings the point, the cuts and their weights close to the optimum for a small part of what
/// the pivots would cost, and leaves the last digits and the proof to the boxes.
/// </summary>
internal sealed class ProximalMaster(
    BoxstepProblem problem, BoxstepOptions options, int steps, OuterModel model, Evaluation evaluation,
    SolveState state) : IMaster
{
    /// <summary>The first step aims to gain this share of the value.</summary>
    private const double FirstAim = 0.1;

    /// <summary>When no more than this share of the value is left to gain, pivots are quicker than sweeps.</summary>
    private const double LastAim = 5e-6;

    /// <summary>A step is too long for the sweeps if they leave this share of its predicted gain as excess.</summary>
    private const double Unbalanced = 0.2;

    /// <summary>After so many such steps in a row, the sweeps have done what they can.</summary>
    private const int Patience = 4;

    /// <summary>A loss mostly means that cuts were missing, so the step shrinks only gently.</summary>
    private const double Shrinking = 1.4;

    /// <summary>A cut goes when it has had no weight for more rounds than this.</summary>
    private const int IdleRounds = 2;

    /// <summary>So many components for each coordinate off its bounds bring all their cuts to the boxes.</summary>
    private const int SplitPerCoordinate = 4;

    private readonly Bundle bundle = model.Bundle;
    private readonly WeightBalancer balancer = new(problem, model.Bundle, evaluation.Sign);
    private readonly List<WeightedCut> weights = [];
    private int stepsLeft = steps;
    private int unbalanced;
    private double step;
    private double predicted;
    private double centerValue;

    /// <summary>How far the last step went.</summary>
    private double distance;

    public IEnumerable<Evaluation> TakeOver(MasterStart start)
    {
        model.Admit(evaluation, options, takesAll: true);
        step = FirstStep();
        return [];
    }

    public double[]? Propose()
    {
        if (stepsLeft-- <= 0 || !double.IsNormal(step))
            return null;
        balancer.Solve(state.Point, step);
        (centerValue, predicted) = (state.Value, balancer.Value - state.Value);
        if (!double.IsFinite(predicted))
            return null;
        TakeWeights();
        distance = problem.Distance(balancer.Point, state.Point);
        return state.Verdict is null ? balancer.Point : null;
    }

    public IEnumerable<Evaluation> AddCuts()
    {
        model.Admit(evaluation, options, takesAll: true);
        return [];
    }

    public Step Judge()
    {
        unbalanced = balancer.Excess > Unbalanced * predicted ? unbalanced + 1 : 0;
        if (!evaluation.IsFeasible || unbalanced == Patience || IsLittle(Math.Max(predicted, balancer.Excess)))
            return Step.Last;
        var gain = evaluation.Value - centerValue;
        step *= unbalanced > 0 || gain < 0 ? 1 / Shrinking : AdaptiveBoxRule.Growth(gain / predicted);
        return gain > 0 ? Step.Serious : Step.Null;
    }

    public MasterStart HandOver()
    {
        var isThinned = distance > 0 && double.IsNormal(step) && double.IsFinite(predicted) && TryThinOut();
        return new(options.InitialBox ?? (distance > 0 ? distance : null), MissingCuts.None, PrefersPrimal: isThinned);
    }

    private bool IsLittle(double gain) =>
        gain < Math.Max(state.Tolerance, LastAim * options.UnitAt(state.Value));

    /// <summary>
    /// The step along the subgradient to the wall of the caller's first box, or else Polyak's. It is not a normal
    /// number if that does not lead anywhere.
    /// </summary>
    private double FirstStep()
    {
        var (slope, point, norm) = (new double[problem.Dimension], evaluation.Point, 0.0);
        var steepest = 0.0;
        evaluation.GetSubgradient(slope);
        for (var i = 0; i < slope.Length; i++)
        {
            if (slope[i] > 0 ? point[i] < problem.Upper[i] : point[i] > problem.Lower[i])
            {
                norm += slope[i] * slope[i] * problem.Scales[i] * problem.Scales[i];
                steepest = Math.Max(steepest, Math.Abs(slope[i]) * problem.Scales[i]);
            }
        }
        return options.InitialBox / steepest ?? FirstAim * options.UnitAt(state.Value) / norm;
    }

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
