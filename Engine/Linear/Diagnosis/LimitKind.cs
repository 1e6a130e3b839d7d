namespace Boxstep;

/// <summary>What a <see cref="ProgramLimit"/> demands.</summary>
public enum LimitKind
{
    /// <summary>A lower bound.</summary>
    Lower,

    /// <summary>An upper bound.</summary>
    Upper,

    /// <summary>That a variable is a whole number.</summary>
    Integrality,
}
