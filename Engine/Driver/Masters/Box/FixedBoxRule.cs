namespace Boxstep;

/// <summary>
/// The paper's rule: the box keeps its size β, and moves when its local problem is solved to within ε (Step 2e), or
/// early when a point beats the centre by Δ (3.5).
/// </summary>
internal sealed class FixedBoxRule(double size, BoxstepOptions options) : IBoxRule
{
    /// <summary>
    /// The paper's theorem needs a compact Y. After this many moves the box grows and no longer moves early, so that
    /// an unbounded v is found out.
    /// </summary>
    private const int MovesBeforeGrowth = 2_000;

    /// <summary>
    /// An infinite box is one "sufficiently large" box, as in (4.6). Where y has no bound it first reaches this far,
    /// and it grows whenever that proves too little. It is no multiple of the start's size: along a flat ridge the last
    /// solve ends on a wall, so a few warm starts would carry y out to where rounding leaves nothing of the function.
    /// </summary>
    private const double Large = 1e4;

    private const double Growth = 10;

    private readonly bool isInfinite = double.IsInfinity(size);
    private int moves;

    public void Start(Box box)
    {
        box.CoversBounds = isInfinite;
        box.Resize(isInfinite ? Large : size);
    }

    public bool Adapt(Box box, in Trial trial)
    {
        var epsilon = DriverTolerances.NoGain * options.GapAt(box.CenterValue);
        var isSolved = trial.Predicted - trial.BestGain <= epsilon || !trial.HasTightened;

        // A box that was widened to look for a proof has found a better point instead.
        var wasWidened = !isInfinite && moves < MovesBeforeGrowth && box.Size > size;
        var movesEarly = (moves < MovesBeforeGrowth && trial.Gain > options.EarlyMove) ||
            (wasWidened && trial.Gain > epsilon);
        if (isSolved ? trial.BestGain <= 0 : !movesEarly)
            return false;

        if (++moves >= MovesBeforeGrowth || isInfinite)
            box.Resize(isSolved && trial.IsOnWall ? Growth * box.Size : box.Size);
        else
            box.Resize(size);
        return true;
    }
}
