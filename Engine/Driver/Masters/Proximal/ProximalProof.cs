using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// Seeks weights that prove the bound, among the cuts that are held. As t grows the proximal problem becomes the linear
/// one over all of Y, and the aggregate slope vanishes unless the model has no maximum. The search works on a copy, so
/// that the steps of a solve are the same whatever gap is asked for.
/// </summary>
internal sealed class ProximalProof(MasterContext context)
{
    private const double Lengthening = 30;
    private const int MostLengthenings = 8;
    private const int Confirmations = 2;

    private readonly SolveState state = context.State;
    private readonly Checkpoints checkpoints = new();
    private readonly double[] origin = new double[context.Problem.Dimension];
    private readonly List<WeightedCut> weights = [];

    private readonly AggregateCut aggregate =
        new(context.Problem, context.Model.Scales, context.Evaluation.Precision)
        {
            ValueScale = context.Options.ValueScale,
        };

    /// <summary>Makes the most of the weights of a step, and searches for better ones if it promises little.</summary>
    public void Seek(ProximalProblem solved, double step)
    {
        state.Estimate.Offer(solved.Slope, solved.Point, solved.Value, () => CopyMultipliers(solved));
        if (state.CanRecover)
            state.Recover(Expanded(solved));

        var predicted = solved.Value - state.Value;
        var isDue = checkpoints.Advance(predicted);
        if (predicted > state.Tolerance || state.Verdict is not null)
            return;
        var bound = BoundOf(solved);
        if (ClosesGap(bound))
        {
            Search(step, proof: (bound, CopyMultipliers(solved)));
            return;
        }

        state.OfferBound(bound, () => CopyMultipliers(solved));
        if (isDue)
            Search(step, proof: null);
    }

    private bool ClosesGap(double bound) => bound - state.Value <= state.Tolerance;

    /// <summary>
    /// Lengthens the step until the weights prove the bound, or the model gains more than the gap. The first weights
    /// that do so only just balance the slopes. So it goes on, to see that the slope which is left earns nothing, and
    /// for a primal solution that is more nearly feasible.
    /// </summary>
    private void Search(double step, (double Bound, Multipliers Weights)? proof)
    {
        var copy = new ProximalProblem(context, context.Model.Bundle.Copy());
        for (int k = 0, confirmed = 0; proof is null ? k < MostLengthenings : confirmed++ < Confirmations; k++)
        {
            if (!copy.TrySolve(state.Point, state.Value, step *= Lengthening) || context.Deadline.HasPassed(out _))
                break;
            if (copy.Value - copy.Excess - state.Value > state.Tolerance && (proof is null || copy.IsFeasible))
                return;
            if (state.CanRecover)
                state.Recover(Expanded(copy));
            if (BoundOf(copy) is var bound && ClosesGap(bound))
                proof = (bound, CopyMultipliers(copy));
        }

        if (proof is var (proved, weights))
            state.OfferBound(proved, () => weights);
    }

    /// <summary>The maximum of a solution's aggregate cut over the bounds on y; +∞ if it has none.</summary>
    private double BoundOf(ProximalProblem solved)
    {
        aggregate.Reset(context.Evaluation.Sign, context.Problem.Parts.Sum(part => part.Constant));
        aggregate.Add(Expanded(solved), mayCancel: true);
        aggregate.Add(solved.Terms);

        // A centre near the origin says nothing about how far y may have to go.
        var extent = Math.Max(1, context.Model.Scales.Distance(origin, state.Point));
        aggregate.TightenEverywhere(state.Point, extent);
        var bound = aggregate.ValueAt(state.Point) + aggregate.RiseFrom(state.Point);
        return double.IsFinite(bound) ? bound + aggregate.ErrorAt(state.Point, extent) : double.PositiveInfinity;
    }

    private Multipliers CopyMultipliers(ProximalProblem solved) =>
        new(context.Problem, context.Evaluation.Sign, Expanded(solved), solved.Terms);

    /// <summary>The weights of the oracle's own cuts. The next call overwrites them.</summary>
    private ReadOnlySpan<WeightedCut> Expanded(ProximalProblem solved)
    {
        weights.Clear();
        weights.AddRange(solved.Weights);
        SummedCuts.Expand(weights);
        return CollectionsMarshal.AsSpan(weights);
    }
}
