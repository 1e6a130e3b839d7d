namespace Boxstep;

/// <summary>Finds cuts of one family that the relaxation's optimum violates, and that hold at every node.</summary>
internal interface ISeparator
{
    /// <summary>The switch that turns it off.</summary>
    MipFeatures Feature { get; }

    /// <summary>Puts its cuts in the pool.</summary>
    void Separate(SeparationPoint point, CutPool pool);
}
