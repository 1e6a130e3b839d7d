namespace Boxstep;

/// <summary>
/// What a program and its clones share. It hands out the generations of their variables and constraints, so that a
/// handle fits exactly those programs that hold its item, and none that has added another in the same slot.
/// </summary>
internal sealed class HandleFamily
{
    private readonly WeakReference<LinearProgram> original;
    private int lastGeneration = -1;

    public HandleFamily(LinearProgram original) => (this.original, Nameless) = (new(original), new(this, null));

    /// <summary>The label of all items that have no name.</summary>
    public HandleLabel Nameless { get; }

    /// <summary>For the debugger: the first of the programs, if it is still there.</summary>
    public LinearProgram? Original => original.TryGetTarget(out var program) ? program : null;

    /// <summary>An odd number that no item has had. Clones may be edited on several threads.</summary>
    public int NextGeneration() => Interlocked.Add(ref lastGeneration, 2);
}

/// <summary>What a handle refers to. It keeps no program alive, so a chain of clones does not pile up.</summary>
internal sealed class HandleLabel(HandleFamily family, string? name)
{
    public HandleFamily Family => family;

    public string? Name => name;
}
