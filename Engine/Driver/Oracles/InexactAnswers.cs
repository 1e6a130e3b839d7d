namespace Boxstep;

/// <summary>
/// On-demand accuracy (de Oliveira and Sagastizábal, 2014). A null step needs only cuts that refute the model's
/// prediction, and a heuristic can find those. The centre moves only on the best answer that the oracle can give.
/// </summary>
internal static class InexactAnswers
{
    /// <summary>Rough cuts make a null step if they take away this share of the predicted gain.</summary>
    private const double RefutedShare = 0.5;

    /// <summary>What each component reaches at the point for sure, after a round; null if all are exact.</summary>
    /// <param name="evaluation">With the cuts of all rounds collected.</param>
    /// <param name="earlier">The same after the round before, if there was one.</param>
    public static double[]? SureValues(Evaluation evaluation, double[]? earlier)
    {
        var tightest = evaluation.ComponentValues;
        var values = new double[tightest.Length];
        Array.Fill(values, double.NegativeInfinity);
        foreach (var batch in evaluation.Batches)
        {
            foreach (ref readonly var entry in batch.Entries[batch.RoundStart..])
            {
                if (entry.Component != Cut.Feasibility)
                    values[entry.Component] = tightest[entry.Component];
            }
        }

        foreach (var (component, _) in evaluation.Batches.SelectMany(batch => batch.Inexact))
            values[component] = double.NegativeInfinity;
        foreach (var (component, bound) in evaluation.Batches.SelectMany(batch => batch.Inexact))
            values[component] = Math.Max(values[component], bound);
        for (var k = 0; k < values.Length; k++)
            values[k] = Math.Min(tightest[k], Math.Max(values[k], earlier?[k] ?? double.NegativeInfinity));
        return values.AsSpan().SequenceEqual(tightest) ? null : values;
    }

    /// <summary>Refuses a bound that lies beyond its component's own cuts.</summary>
    public static void CheckBounds(Evaluation evaluation, BoxstepOptions options)
    {
        foreach (var batch in evaluation.IsFeasible ? evaluation.Batches : [])
        {
            foreach (var (component, bound) in batch.Inexact)
            {
                var (cut, sign) = (evaluation.ComponentValues[component], evaluation.Sign);
                var size = 1 + evaluation.SupportOf(component).MagnitudeAt(evaluation.Point);
                if (bound - cut > options.OracleTolerance * size)
                {
                    throw new InvalidOperationException(FormattableString.Invariant(
                        $"The oracle contradicts itself: component {component} has the bound {sign * bound}, ") +
                        FormattableString.Invariant($"beyond its cut at {sign * cut}."));
                }
            }
        }
    }

    /// <summary>Whether rough answers are enough for a null step.</summary>
    public static bool SufficeForNullStep(Evaluation evaluation, OuterModel model, SolveState state)
    {
        var (predicted, estimate) = model.ValuesBeforeAndAfter(evaluation);
        var (gain, refuted) = (predicted - state.Value, predicted - estimate);
        return evaluation.SureValue <= state.Value &&
            (double.IsFinite(gain) && gain > 0
                ? refuted >= RefutedShare * gain && refuted > RefutedShare * state.Epsilon
                : estimate < state.Value && refuted > state.Epsilon);
    }
}
