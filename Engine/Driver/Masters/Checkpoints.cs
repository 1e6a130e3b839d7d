namespace Boxstep;

/// <summary>
/// The rounds at which a costly search for a proof is worth a try: when the predicted gain has fallen well, or many
/// rounds have passed. They do not depend on the gap, so a looser gap gets every try that a tighter one gets.
/// </summary>
internal sealed class Checkpoints
{
    private const double GainReductionFactor = 3;
    private const double RoundsGrowth = 1.1;

    private (double Predicted, long Round) last = (double.PositiveInfinity, 0);
    private long round;

    /// <summary>Counts a round, and tells whether it is a checkpoint.</summary>
    public bool Advance(double predicted)
    {
        round++;
        var isDue = predicted < last.Predicted / GainReductionFactor || round > RoundsGrowth * last.Round + 2;
        if (isDue)
            last = (predicted, round);
        return isDue;
    }
}
