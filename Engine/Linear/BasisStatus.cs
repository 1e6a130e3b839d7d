namespace Boxstep;

/// <summary>Where a variable, or the activity of a constraint, stands in a basis.</summary>
public enum BasisStatus : byte
{
    /// <summary>Nonbasic, at its lower bound.</summary>
    AtLower,

    /// <summary>Nonbasic, at its upper bound.</summary>
    AtUpper,

    /// <summary>Nonbasic and without bounds, at zero.</summary>
    Free,

    /// <summary>Basic: its value follows from the others.</summary>
    Basic,
}
