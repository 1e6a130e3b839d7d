using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>The outcome of a solve of the driver. Later solves and edits leave it as it is.</summary>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class BoxstepResult : IJsonObject
{
    private readonly double[]? point;
    private readonly double value;
    private readonly Multipliers? multipliers;

    internal BoxstepResult(
        SolveStatus status, double[]? point, double value, double bound, Multipliers? multipliers,
        PrimalEstimate? estimate, BoxstepStatistics statistics)
    {
        Status = status;
        this.point = point;
        this.value = value;
        Bound = bound;
        this.multipliers = multipliers;
        Estimate = estimate;
        Statistics = statistics;
    }

    /// <summary>
    /// How the solve ended. <see cref="SolveStatus.Infeasible"/> says that Y is empty;
    /// <see cref="SolveStatus.Unbounded"/>, that v still improves beyond <see cref="BoxstepOptions.Horizon"/>.
    /// </summary>
    public SolveStatus Status { get; }

    /// <summary>Whether a point of Y was found.</summary>
    public bool HasPoint => point is not null;

    /// <summary>The best point found.</summary>
    /// <exception cref="InvalidOperationException">There is none.</exception>
    public IReadOnlyList<double> Point => field ??= Array.AsReadOnly(point ?? throw Missing("point"));

    /// <summary>
    /// The value of v at <see cref="Point"/>. If the oracle could not be exact there, it is a value that v reaches for
    /// sure, which is infinite if the oracle gave no bound.
    /// </summary>
    /// <exception cref="InvalidOperationException">There is no point.</exception>
    public double Value => HasPoint ? value : throw Missing("point");

    /// <summary>
    /// A value that v cannot pass anywhere in Y; infinite if none was proved. For a Lagrangian dual this is the primal
    /// solution's objective, while <see cref="Value"/> is the Lagrangian bound.
    /// </summary>
    public double Bound { get; }

    /// <summary>
    /// Whether <see cref="WeightedCuts"/> is there. It is after an optimal solve, unless the bound was the oracle's
    /// own, and after an infeasible one, unless a coordinate's bounds cross.
    /// </summary>
    public bool HasWeightedCuts => multipliers is not null;

    /// <summary>
    /// The cuts whose weighted sum proves <see cref="Bound"/>, and so rebuilds the primal solution. When Y is empty,
    /// the feasibility cuts whose weighted sum contradicts the bounds and rows.
    /// </summary>
    /// <exception cref="InvalidOperationException"><see cref="HasWeightedCuts"/> is false.</exception>
    public IReadOnlyList<WeightedCut> WeightedCuts => (multipliers ?? throw Missing("weights")).Cuts;

    /// <summary>
    /// The best weights that the solve had, even if they prove no bound: after a stop, a nearly feasible primal
    /// solution. Null if Y is empty, or if no master had weighed the cuts yet.
    /// </summary>
    public PrimalEstimate? Estimate { get; }

    /// <summary>The work done.</summary>
    public BoxstepStatistics Statistics { get; }

    /// <summary>
    /// The multiplier that goes with <see cref="WeightedCuts"/> of a row on y: how the optimum changes per unit of the
    /// row's binding limit.
    /// </summary>
    /// <exception cref="InvalidOperationException"><see cref="HasWeightedCuts"/> is false.</exception>
    public double Dual(BoxstepRow row) => (multipliers ?? throw Missing("weights")).DualOf(row);

    /// <summary>
    /// An explicit component's part of the primal solution, in the order of its program's variables.
    /// </summary>
    /// <exception cref="InvalidOperationException"><see cref="HasWeightedCuts"/> is false.</exception>
    public IReadOnlyList<double> Values(ExplicitComponent component) =>
        (multipliers ?? throw Missing("weights")).ValuesOf(component);

    /// <summary>The status, the value, and after a stop the bound.</summary>
    public override string ToString() => ResultText.Of(Status, HasPoint ? value : null, Bound);

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Status), Status), (nameof(HasPoint), HasPoint), (nameof(Point), point),
        (nameof(Value), HasPoint ? value : null), (nameof(Bound), Bound), (nameof(HasWeightedCuts), HasWeightedCuts),
        (nameof(WeightedCuts), multipliers?.Cuts), (nameof(Estimate), Estimate), (nameof(Statistics), Statistics),
    ];

    private InvalidOperationException Missing(string what) => new($"The solve ended as {Status}, with no {what}.");
}
