using System.Diagnostics;

namespace Boxstep;

/// <summary>
/// A handle to one constraint (row) of a <see cref="LinearProgram"/>. It stays valid until that constraint is removed,
/// and serves the program's clones too.
/// </summary>
[DebuggerDisplay("{Definition,nq}")]
public readonly record struct Constraint
{
    internal Constraint(HandleLabel label, int slot, int generation) =>
        (Label, Slot, Generation) = (label, slot, generation);

    internal HandleLabel? Label { get; }

    internal string? Name => Label?.Name;

    /// <summary>Its place in the program's arrays. The slot of a removed constraint is used again.</summary>
    internal int Slot { get; }

    /// <summary>Tells apart the constraints that have held the same slot.</summary>
    internal int Generation { get; }

    /// <summary>For the debugger: what it is in the program that was not made by cloning.</summary>
    internal string Definition =>
        Label?.Family.Original is { } program && program.Contains(this) ? program.Describe(this) : ToString();

    /// <summary>
    /// The constraint's name. Unnamed ones are c1, c2 and so on, which is as in written files unless some were removed.
    /// </summary>
    public override string ToString() => Name ?? $"c{Slot + 1}";
}
