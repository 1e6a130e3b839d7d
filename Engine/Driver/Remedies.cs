namespace Boxstep;

/// <summary>
/// What the driver tries, in order, when rounding errors have stalled it. After each remedy the method asks about the
/// best point again, and goes on from a new box there.
/// </summary>
/// <remarks>
/// The first remedy builds the local problem anew around the best point, in strict precision. It is repeated while it
/// narrows the gap. The last one also drops the cuts, since those from far away may have lost their digits.
/// </remarks>
internal sealed class Remedies(OuterModel model, Evaluation evaluation, SolveState state)
{
    private const int MostRebuilds = 6;

    private int rebuilds;
    private bool hasDroppedCuts;
    private (double Value, double Bound) atLastRebuild;

    /// <returns>False if none is left.</returns>
    public bool TryNext()
    {
        var hasGained = rebuilds == 0 || (!state.IsContradictory &&
            (state.Value > atLastRebuild.Value + state.Epsilon ||
                state.Bound < atLastRebuild.Bound - state.Epsilon));
        var dropsCuts = !hasGained || rebuilds >= MostRebuilds;
        if (dropsCuts && hasDroppedCuts)
            return false;

        if (state.IsContradictory)
            state.Withdraw();
        model.Bundle.ForgetValues();
        if (dropsCuts)
            model.Bundle.Drop(_ => true);

        model.DiscardLocalProblem();
        evaluation.Precision = Precision.Strict;
        (atLastRebuild, hasDroppedCuts) = ((state.Value, state.Bound), hasDroppedCuts || dropsCuts);
        rebuilds++;
        return true;
    }
}
