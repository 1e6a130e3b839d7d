namespace Boxstep;

/// <summary>
/// The hybrid of section 7: steps y ← y + s g along subgradients (Held and Wolfe, 1973), which solve no linear
/// program, and then boxes from the best point found, with the cuts of the last steps. The steps end early at the
/// first point outside Y.
/// </summary>
public sealed record SubgradientStart
{
    /// <summary>The most steps to take.</summary>
    public int Steps
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(Steps));
    } = 250;

    /// <summary>How the steps are chosen.</summary>
    public SubgradientSchedule Schedule { get; init => field = OptionCheck.Defined(value); }
}

/// <summary>The rule for a subgradient step.</summary>
public enum SubgradientSchedule
{
    /// <summary>Polyak's step towards a target that adapts to the function, along an average of subgradients.</summary>
    SelfScaling,

    /// <summary>The paper's: s = 40/t, five times for each t = 1, 2, ...</summary>
    Harmonic,

    /// <summary>
    /// Rough proximal steps along a weighted sum of many subgradients, which all go on to the boxes. It takes far fewer
    /// steps, and ends by itself. It takes none if there are explicit components.
    /// </summary>
    Proximal,
}
