namespace Boxstep;

/// <summary>Variables in a row, of which only one, or only two neighbours, may differ from zero.</summary>
public sealed class SpecialOrderedSet
{
    internal SpecialOrderedSet(int type, Variable[] variables) => (Type, Variables) = (type, variables.AsReadOnly());

    /// <summary>1 or 2: how many neighbours may differ from zero.</summary>
    public int Type { get; }

    /// <summary>The variables, in the order given. One that is removed from the program no longer counts.</summary>
    public IReadOnlyList<Variable> Variables { get; }
}
