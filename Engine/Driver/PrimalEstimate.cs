using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>
/// The weights that have come nearest to proving a bound. For a Lagrangian dual, the solutions behind the cuts add up
/// with them to a primal solution that nearly meets the coupling rows.
/// </summary>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class PrimalEstimate : IJsonObject
{
    private readonly Multipliers multipliers;

    internal PrimalEstimate(Multipliers multipliers, BoxstepProblem problem, AggregateCut sum, double sign)
    {
        this.multipliers = multipliers;
        var (residuals, objective) = (new double[problem.Dimension], sum.ValueAt(new double[problem.Dimension]));
        for (var i = 0; i < residuals.Length; i++)
        {
            var slope = sum.Slope[i];
            var limit = slope > 0 ? problem.Upper[i] : problem.Lower[i];
            residuals[i] = sign * slope;
            if (double.IsFinite(limit))
                objective += slope * limit;
            else
                Violation = Math.Max(Violation, Math.Abs(slope));
        }

        (Residuals, Objective) = (Array.AsReadOnly(residuals), sign * objective);
    }

    /// <summary>The cuts that have weight. The weights of a component add up to its own weight.</summary>
    public IReadOnlyList<WeightedCut> WeightedCuts => multipliers.Cuts;

    /// <summary>
    /// The slope of the weighted sum of the cuts, with the explicit part of v. For a Lagrangian dual it is b - Ax.
    /// </summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>
    /// The largest residual, in size, that draws y where no bound stops it: the worst violation of a coupling row.
    /// </summary>
    public double Violation { get; }

    /// <summary>
    /// The primal solution's objective, in which a residual that a bound on y stops is priced at that bound. It bounds
    /// v if <see cref="Violation"/> is 0.
    /// </summary>
    public double Objective { get; }

    /// <summary>The multiplier of a row on y that goes with the weights.</summary>
    public double Dual(BoxstepRow row) => multipliers.DualOf(row);

    /// <summary>An explicit component's part of the primal solution, in the order of its variables.</summary>
    public IReadOnlyList<double> Values(ExplicitComponent component) => multipliers.ValuesOf(component);

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Objective), Objective), (nameof(Violation), Violation), (nameof(Residuals), Residuals),
        (nameof(WeightedCuts), WeightedCuts),
    ];
}
