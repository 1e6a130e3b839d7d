using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>
/// The outcome of a solve of a <see cref="ConvexProgram"/>. <see cref="SolveStatus.Unbounded"/> says that the
/// objective still improves beyond <see cref="BoxstepOptions.Horizon"/>.
/// </summary>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class ConvexResult : ModelResult
{
    private readonly BoxstepResult driven;

    /// <summary>The driver's values are in multiples of the unit.</summary>
    internal ConvexResult(SolveStatus status, BoxstepResult driven, double unit, Sense sense, BoxstepStatistics work)
        : base(status, sense, driven.HasPoint ? unit * driven.Value : null, unit * driven.Bound, new(work)) =>
        this.driven = driven;

    /// <summary>The best feasible point found. Needs a solution.</summary>
    public IReadOnlyList<double> Point => driven.Point;

    private protected override (string, object?)[] OwnProperties() => [(nameof(Point), HasSolution ? Point : null)];
}
