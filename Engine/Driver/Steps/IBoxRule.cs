namespace Boxstep;

/// <summary>Decides when the box moves, and how large it is.</summary>
internal interface IBoxRule
{
    /// <summary>Sizes the first box.</summary>
    void Start(Box box);

    /// <summary>Whether to move to the best point known, after a trial. May resize the box.</summary>
    bool Moves(Box box, in Trial trial);
}

/// <summary>What came of evaluating the solution of a local problem.</summary>
/// <param name="Predicted">The gain over the centre that the model promised.</param>
/// <param name="Gain">The gain that the oracle found; -∞ outside Y.</param>
/// <param name="BestGain">The gain of the best point known.</param>
/// <param name="IsOnWall">Whether the box held the step back.</param>
/// <param name="Refined">Whether a new cut tightened the model there.</param>
internal readonly record struct Trial(double Predicted, double Gain, double BestGain, bool IsOnWall, bool Refined);
