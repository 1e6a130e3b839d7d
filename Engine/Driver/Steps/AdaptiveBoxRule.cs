namespace Boxstep;

/// <summary>
/// A trust region, after Linderoth and Wright (2003). The box moves at any real gain, grows when the model held good
/// up to a wall, and shrinks when trials turn out much worse than the centre.
/// </summary>
internal sealed class AdaptiveBoxRule(double? firstSize) : IBoxRule
{
    private const double Sufficient = 1e-4;
    private const double Good = 0.5;
    private const double MostShrinking = 4;

    private int losses;

    public void Start(Box box) => box.Resize(firstSize ?? Math.Max(1, 0.1 * box.Extent));

    public bool Moves(Box box, in Trial trial)
    {
        var ratio = trial.Gain / trial.Predicted;
        if (trial.BestGain > 0 && (ratio >= Sufficient || !trial.Refined))
        {
            if (ratio >= Good && trial.IsOnWall)
                box.Resize(2 * box.Size);
            losses = 0;
            return true;
        }

        if (trial.Predicted > 0 && ratio is < 0 and > double.NegativeInfinity && (++losses >= 3 ? -ratio > 1 : -ratio > 3))
        {
            box.Resize(box.Size / Math.Min(-ratio, MostShrinking));
            losses = 0;
        }
        return false;
    }
}
