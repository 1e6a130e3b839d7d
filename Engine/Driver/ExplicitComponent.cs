namespace Boxstep;

/// <summary>The handle of a component that stands in the local problem as a linear program.</summary>
public readonly record struct ExplicitComponent
{
    internal ExplicitComponent(BoxstepProblem problem, int index) => (Problem, Index) = (problem, index);

    internal BoxstepProblem? Problem { get; }

    internal int Index { get; }
}
