namespace Boxstep;

/// <summary>How the driver chooses the next point from its cuts.</summary>
public enum BoxstepMaster
{
    /// <summary>
    /// By the numbers of coordinates and components, with a hand-over when one way has done its part.
    /// </summary>
    Automatic,

    /// <summary>The paper's way alone: the maximum of the cuts over a box, which is a linear program.</summary>
    Box,

    /// <summary>
    /// A proximal bundle method: the maximum of the cuts less a quadratic term around the best point. The box still
    /// finds a first point of Y, and finishes a proof that rounding errors keep this method from.
    /// </summary>
    Proximal,
}
