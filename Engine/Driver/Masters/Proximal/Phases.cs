namespace Boxstep;

/// <summary>
/// Whether the proximal master takes short steps or long ones. A proof needs cuts all round the optimum. Short
/// steps find them on a polyhedral function, but converge slowly along a curved ridge. So when they promise less than
/// the gap and cease to converge, they take turns with long steps, which promise up to half of the gap.
/// </summary>
internal sealed class Phases(int dimension)
{
    private const int FewestRounds = 5;

    /// <summary>The length of each kind of phase, as a share of the rounds before it.</summary>
    private const double LongShare = 0.3, ShortShare = 0.1;

    /// <summary>Short steps converge if their predicted gain falls by this factor in a phase.</summary>
    private const double Convergence = 5;

    /// <summary>A long step promises at most this many times what the last short one did.</summary>
    private const double LongStep = 20;

    /// <summary>
    /// After so many failures the boxes take over. In many coordinates they are slow, and wait longer.
    /// </summary>
    private readonly int mostFailures = Math.Clamp(dimension / 20, 2, 20);

    private int round;
    private int? end;
    private int failures;
    private double lastShortGain;
    private double gainAtStart = double.PositiveInfinity;

    public bool TakesLongSteps { get; private set; }

    /// <summary>What a step has to promise.</summary>
    public double LeastPredictedGain(double epsilon) =>
        TakesLongSteps ? Math.Min(2 * epsilon, LongStep * lastShortGain) : 0;

    /// <summary>Counts a round, and tells whether it begins a phase of the other kind.</summary>
    /// <param name="predictedGain">That of the round before.</param>
    /// <param name="epsilon">A gain that is not worth a trial.</param>
    public bool Advance(double predictedGain, double epsilon)
    {
        round++;
        lastShortGain = TakesLongSteps ? lastShortGain : predictedGain;
        if (end is null ? predictedGain > epsilon : round < end)
            return false;
        if (TakesLongSteps || !(predictedGain < gainAtStart / Convergence))
        {
            Switch();
            return true;
        }

        (gainAtStart, end) = (predictedGain, round + Length(ShortShare));
        return false;
    }

    /// <summary>Turns to the other kind of phase when rounding errors have stopped this one.</summary>
    /// <returns>False if that has happened too often.</returns>
    public bool TrySwitch()
    {
        if (++failures > mostFailures)
            return false;
        Switch();
        return true;
    }

    private int Length(double share) => FewestRounds + (int)(share * round);

    private void Switch()
    {
        (TakesLongSteps, gainAtStart) = (!TakesLongSteps, 0);
        end = round + Length(TakesLongSteps ? LongShare : ShortShare);
    }
}
