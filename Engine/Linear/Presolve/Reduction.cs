namespace Boxstep;

/// <summary>One step of presolve, with what it needs to be undone.</summary>
internal abstract class Reduction
{
    /// <summary>Turns an optimal basis of the program after the step into one of the program before it.</summary>
    public abstract void Undo(PostsolveBasis basis);
}
