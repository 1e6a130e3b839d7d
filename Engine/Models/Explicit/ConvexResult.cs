namespace Boxstep;

/// <summary>
/// The outcome of a solve of a <see cref="ConvexProgram"/>. Later solves and edits leave it as it is.
/// </summary>
public sealed class ConvexResult
{
    private readonly BoxstepResult driven;

    internal ConvexResult(BoxstepResult driven, BoxstepStatistics statistics) =>
        (this.driven, Statistics) = (driven, statistics);

    /// <summary>
    /// How the solve ended. <see cref="SolveStatus.Unbounded"/> says that the objective still improves beyond
    /// <see cref="BoxstepOptions.Horizon"/>.
    /// </summary>
    public SolveStatus Status => driven.Status;

    /// <summary>Whether a feasible point was found.</summary>
    public bool HasSolution => driven.HasPoint;

    /// <summary>The best feasible point found.</summary>
    /// <exception cref="InvalidOperationException">There is none.</exception>
    public IReadOnlyList<double> Point => driven.Point;

    /// <summary>The sum of the terms at <see cref="Point"/>.</summary>
    /// <exception cref="InvalidOperationException">There is no feasible point.</exception>
    public double Objective => driven.Value;

    /// <summary>A value that no feasible point can beat; infinite if none was proved.</summary>
    public double Bound => driven.Bound;

    /// <summary>The work done, with the search for a point inside the constraints.</summary>
    public BoxstepStatistics Statistics { get; }
}
