namespace Boxstep;

/// <summary>
/// A trust region, after Linderoth and Wright (2003). The box moves at any real gain, grows when the model held good
/// up to a wall, and shrinks after a trial that is worse than the centre, the more the worse it is.
/// </summary>
/// <param name="firstSize">The size of the first box, if anything is known about it.</param>
/// <param name="keepsCuts">
/// False when every box starts without cuts. A move then throws them away, so it waits until they have paid. And the
/// first trials are bad whatever the size, so shrinking would only end in the zigzag of steepest ascent.
/// </param>
internal sealed class AdaptiveBoxRule(double? firstSize, bool keepsCuts) : IBoxRule
{
    /// <summary>The share of the predicted gain at which the box moves.</summary>
    private const double Sufficient = 1e-4;

    /// <summary>The same, if a move costs the cuts.</summary>
    private const double NearlyAll = 0.99;

    /// <summary>Without other knowledge, the first box is this share of the start's size, and at least 1.</summary>
    private const double FirstShare = 0.1;

    private const double MostShrinking = 4;

    /// <summary>Up to so many coordinates, a loss is all the box's fault. In more, cuts are missing too.</summary>
    private const double FewCoordinates = 10;

    private const double LeastShrinkWeight = 0.1;

    /// <summary>By what to lengthen a step that made this share of its predicted gain.</summary>
    public static double Growth(double ratio) => ratio switch { > 0.9 => 4, >= 0.5 => 2, _ => 1 };

    public void Start(Box box) => box.Resize(firstSize ?? Math.Max(1, FirstShare * box.Extent));

    public bool Adapt(Box box, in Trial trial)
    {
        var ratio = trial.Gain / trial.Predicted;
        if (trial.BestGain > 0 && (ratio >= (keepsCuts ? Sufficient : NearlyAll) || !trial.HasTightened))
        {
            if (trial.IsOnWall)
                box.Resize(Growth(trial.HasTightened ? ratio : 1) * box.Size);
            return true;
        }

        if (keepsCuts && trial.HasTightened && trial.Predicted > 0 && ratio is < 0 and > double.NegativeInfinity)
        {
            var shrinkWeight = Math.Clamp(FewCoordinates / box.Center.Length, LeastShrinkWeight, 1);
            box.Resize(box.Size / Math.Min(1 - shrinkWeight * ratio, MostShrinking));
        }
        return false;
    }
}
