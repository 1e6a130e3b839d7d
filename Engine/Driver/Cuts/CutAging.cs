namespace Boxstep;

/// <summary>Step 2a: decides which cuts stay, by the chosen <see cref="CutRetention"/>.</summary>
internal sealed class CutAging(Bundle bundle, BoxstepOptions options, int dimension)
{
    private const int FewestIdleRounds = 5;
    private const int MostIdleRounds = 40;

    /// <summary>A vertex takes a cut for each coordinate, so those of few components last longer.</summary>
    private readonly int idleRounds =
        Math.Clamp(dimension / Math.Max(1, bundle.Components.Length), FewestIdleRounds, MostIdleRounds);

    private double valueAtLastDrop = double.PositiveInfinity;

    public void AfterMove()
    {
        valueAtLastDrop = double.PositiveInfinity;
        if (options.CutRetention == CutRetention.DiscardAll)
            bundle.Drop(_ => true);
        else if (options.CutRetention == CutRetention.KeepBinding)
            bundle.DropUnusedSince(bundle.Round);
    }

    /// <summary>
    /// Within a box, cuts go only after the model's maximum has fallen. Otherwise a degenerate local problem could
    /// swap the same cuts in and out for ever.
    /// </summary>
    public void AfterLocalSolve(double value)
    {
        if (!(value + DriverTolerances.SameNumber * Math.Abs(value) < valueAtLastDrop))
            return;
        valueAtLastDrop = value;
        if (options.CutRetention == CutRetention.Aging)
            bundle.DropUnusedSince(bundle.Round - idleRounds);
        else if (options.CutRetention == CutRetention.FixedPool)
            MakeRoomInPool();
    }

    private void MakeRoomInPool()
    {
        var excess = bundle.Count - (long)(options.PoolSize - 1) * Math.Max(1, bundle.Components.Length);
        if (excess <= 0)
            return;
        var oldest = bundle.All().Where(held => held.LastUsed < bundle.Round).OrderBy(held => held.LastUsed);
        bundle.Drop(oldest.Take((int)excess).ToHashSet().Contains);
    }
}
