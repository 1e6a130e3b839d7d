namespace Boxstep;

/// <summary>Decides when the box moves, and how large it is.</summary>
internal interface IBoxRule
{
    /// <summary>Sizes the first box.</summary>
    void Start(Box box);

    /// <summary>Resizes the box after a trial.</summary>
    /// <returns>Whether the step is serious, so that the box moves to the best point known.</returns>
    bool Adapt(Box box, in Trial trial);
}

/// <summary>What came of evaluating the solution of a local problem.</summary>
/// <param name="Predicted">The gain over the centre that the model promised.</param>
/// <param name="Gain">The gain that the oracle found; -∞ outside Y.</param>
/// <param name="BestGain">The gain of the best point known.</param>
/// <param name="IsOnWall">Whether the box held the step back.</param>
/// <param name="HasTightened">Whether a new cut tightened the model there.</param>
internal readonly record struct Trial(
    double Predicted, double Gain, double BestGain, bool IsOnWall, bool HasTightened);
