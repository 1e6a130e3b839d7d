namespace Boxstep;

/// <summary>
/// Makes the most of a local problem's weights. A solve with a loose gap takes the steps of the default gap, since a
/// box that is widened early leads far astray. It may end sooner, by a proof that is sought here on a copy of the cuts.
/// </summary>
internal sealed class BoxProof(MasterContext context)
{
    /// <summary>By what the copy's box is larger, at each try.</summary>
    private const double Widening = 30;

    private const int MostWidenings = 6;

    private readonly SolveState state = context.State;
    private readonly Checkpoints checkpoints = new();

    /// <summary>The pivots of the searches, which may be as many as those of the steps.</summary>
    private long spent;

    public void Seek(LocalProblem solved, Box box)
    {
        state.Recover(solved.Weights);
        state.Estimate.Offer(solved.Slope, solved.Point, solved.Value, solved.CopyMultipliers);

        var gain = solved.Value - state.Value;
        var isPromising = gain > state.Epsilon && gain <= DriverTolerances.NoGain * state.Tolerance && solved.BoxBinds;
        if (checkpoints.Advance(gain) && isPromising && state.Verdict is null && !state.CanRecover)
            Search(box.Size, pivots: Math.Min(solved.Pivots - spent, context.PivotsLeft ?? long.MaxValue));
    }

    private void Search(double size, long pivots)
    {
        var (problem, options, model, evaluation, _, deadline) = context;
        var wide = new Box(problem, model.Scales);
        wide.MoveTo(state.Point, state.Value);
        var copy = new LocalProblem(
            problem, model.Bundle.Copy(), model.Scales, evaluation.Sign, state.Point, evaluation.Precision);
        copy.Begin(options.ValueScale, prefersPrimal: false);
        copy.LimitPivots(pivots);
        for (var k = 0; k < MostWidenings && state.Verdict is null; k++)
        {
            wide.Resize(size *= Widening);
            if (copy.Solve(wide, deadline) != SolveStatus.Optimal || copy.Value - state.Value > state.Tolerance)
                break;
            state.OfferBound(copy.Bound + copy.BoundError, copy.CopyMultipliers);
        }

        spent += copy.Pivots;
        model.CountPivots(copy.Pivots);
    }
}
