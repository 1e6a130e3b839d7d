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
    private const int Refinements = 2;

    private readonly SolveState state = context.State;
    private readonly Checkpoints checkpoints = new();
    private readonly Box everywhere = new(context.Problem, context.Model.Scales);
    private readonly List<WeightedCut> weights = [];

    private readonly AggregateCut aggregate =
        new(context.Problem, context.Model.Scales, context.Evaluation.Precision)
        {
            ValueScale = context.Options.ValueScale,
        };

    /// <summary>Makes the most of the weights of a step, and searches for better ones if it promises little.</summary>
    public void Seek(ProximalProblem solved, double step)
    {
        var (slope, point) = (solved.Slope, solved.Point);
        if (state.Estimate.Accepts(slope, point, solved.Value))
            state.Estimate.Take(CopyMultipliers(solved));
        if (state.CanRecover)
            state.Recover(Expanded(solved));

        var predicted = solved.Value - state.Value;
        var isDue = checkpoints.Advance(predicted);
        if (predicted > state.Tolerance)
            return;
        state.OfferBound(BoundOf(solved), () => CopyMultipliers(solved));
        if (state.Verdict is null ? isDue : state.Multipliers is not null)
            Search(step);
    }

    /// <summary>
    /// Lengthens the step until the weights prove the bound, or the model gains more than the gap. The first weights
    /// that do so only just balance the slopes, so it goes on for a primal solution that is more nearly feasible.
    /// </summary>
    private void Search(double step)
    {
        var copy = new ProximalProblem(context, context.Model.Bundle.Copy());
        for (int k = 0, refinements = 0; k < MostLengthenings && refinements < Refinements; k++)
        {
            copy.Solve(state.Point, state.Value, step *= Lengthening);
            if (!(copy.Value - copy.Excess - state.Value <= state.Tolerance) || context.Deadline.HasPassed(out _))
                break;
            var (bound, isProved) = (BoundOf(copy), state.Verdict is not null);
            if (state.CanRecover)
                state.Recover(Expanded(copy));
            if (isProved)
                state.OfferBetterProof(bound, () => CopyMultipliers(copy));
            else
                state.OfferBound(bound, () => CopyMultipliers(copy));
            refinements += isProved ? 1 : 0;
        }
    }

    /// <summary>The maximum of a solution's aggregate cut over the bounds on y; +∞ if it has none.</summary>
    private double BoundOf(ProximalProblem solved)
    {
        aggregate.Reset(context.Evaluation.Sign, context.Problem.Parts.Sum(part => part.Constant));
        aggregate.Add(Expanded(solved), mayCancel: true);
        aggregate.Add(solved.Terms);
        everywhere.MoveTo(state.Point, state.Value);
        everywhere.Resize(double.PositiveInfinity);
        aggregate.TightenAtWalls(state.Point, everywhere);
        aggregate.LoosenAtSmoothMaximum(state.Point, everywhere);
        var bound = aggregate.ValueAt(state.Point) + aggregate.RiseFrom(state.Point);
        return double.IsFinite(bound) ? bound + aggregate.ErrorAt(state.Point, everywhere) : double.PositiveInfinity;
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
