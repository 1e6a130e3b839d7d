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

    /// <summary>That a variable is zero, or beyond its threshold.</summary>
    SemiContinuity,

    /// <summary>A constraint's <see cref="Boxstep.Indicator"/>. That includes that its variable is binary.</summary>
    Indicator,

    /// <summary>A <see cref="SpecialOrderedSet"/>.</summary>
    OrderedSet,
}
