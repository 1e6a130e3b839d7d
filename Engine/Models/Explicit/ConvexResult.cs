namespace Boxstep;

/// <summary>
/// The outcome of a solve of a <see cref="ConvexProgram"/>. <see cref="SolveStatus.Unbounded"/> says that the
/// objective still improves beyond <see cref="BoxstepOptions.Horizon"/>.
/// </summary>
public sealed class ConvexResult : ModelResult
{
    private readonly BoxstepResult driven;

    internal ConvexResult(BoxstepResult driven, Sense sense, BoxstepStatistics work)
        : base(driven.Status, sense, driven.HasPoint ? driven.Value : null, driven.Bound, new ModelStatistics(work)) =>
        this.driven = driven;

    /// <summary>The best feasible point found. Needs a solution.</summary>
    public IReadOnlyList<double> Point => driven.Point;
}
