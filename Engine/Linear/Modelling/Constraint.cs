namespace Boxstep;

/// <summary>
/// A handle to one constraint (row) of a <see cref="LinearProgram"/>. It stays valid until that constraint is removed.
/// </summary>
public readonly record struct Constraint
{
    internal Constraint(LinearProgram program, int slot, int generation) =>
        (Program, Slot, Generation) = (program, slot, generation);

    internal LinearProgram? Program { get; }

    /// <summary>Its place in the program's arrays. The slot of a removed constraint is used again.</summary>
    internal int Slot { get; }

    /// <summary>Tells apart the constraints that have held the same slot.</summary>
    internal int Generation { get; }

    /// <summary>
    /// The constraint's name. Unnamed ones are c1, c2 and so on, which is as in written files unless some were removed.
    /// </summary>
    public override string ToString() =>
        (Program?.Contains(this) == true ? Program.GetName(this) : null) ?? $"c{Slot + 1}";
}
