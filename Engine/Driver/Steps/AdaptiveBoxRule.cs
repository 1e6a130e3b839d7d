namespace Boxstep;

/// <summary>
/// A trust region, after Linderoth and Wright (2003). The box moves at any real gain, grows when the model held good
/// up to a wall, and shrinks after a trial that is worse than the centre, the more the worse it is.
/// </summary>
/// <param name="firstSize">The size of the first box, if anything is known about it.</param>
/// <param name="mayShrink">
/// False when every box starts without cuts. Its first trials are then bad whatever its size, and shrinking would end
/// in the short zigzag steps of steepest ascent.
/// </param>
internal sealed class AdaptiveBoxRule(double? firstSize, bool mayShrink) : IBoxRule
{
    /// <summary>The share of the predicted gain at which the box moves.</summary>
    private const double Sufficient = 1e-4;

    /// <summary>The share of the predicted gain at which a step to a wall doubles the box.</summary>
    private const double Good = 0.5;

    private const double MostShrinking = 4;

    public void Start(Box box) => box.Resize(firstSize ?? Math.Max(1, 0.1 * box.Extent));

    public bool Moves(Box box, in Trial trial)
    {
        var ratio = trial.Gain / trial.Predicted;
        if (trial.BestGain > 0 && (ratio >= Sufficient || !trial.Refined))
        {
            if ((ratio >= Good || !trial.Refined) && trial.IsOnWall)
                box.Resize(2 * box.Size);
            return true;
        }

        if (mayShrink && trial.Refined && trial.Predicted > 0 && ratio is < 0 and > double.NegativeInfinity)
            box.Resize(box.Size / Math.Min(1 - Blame(box) * ratio, MostShrinking));
        return false;
    }

    /// <summary>
    /// How far a loss is the box's fault. In many dimensions it mostly means that cuts are still missing.
    /// </summary>
    private static double Blame(Box box) => Math.Clamp(10.0 / box.Center.Length, 0.1, 1);
}
