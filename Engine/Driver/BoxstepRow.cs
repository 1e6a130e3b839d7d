namespace Boxstep;

/// <summary>The handle of an explicit row on y.</summary>
public readonly record struct BoxstepRow
{
    internal BoxstepRow(BoxstepProblem problem, int index) => (Problem, Index) = (problem, index);

    internal BoxstepProblem? Problem { get; }

    internal int Index { get; }
}
