using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>
/// The state of a solve of a <see cref="ModelSolver"/>, in the terms of its problem: after a call of the oracle, or in
/// a search, after a node.
/// </summary>
[JsonConverter(typeof(ResultJsonConverter))]
public readonly record struct ModelProgress : IJsonObject
{
    /// <summary>The objective of the best solution so far; infinite until there is one.</summary>
    public double Objective { get; internal init; }

    /// <summary>The proved bound on the optimum; infinite until there is one.</summary>
    public double Bound { get; internal init; }

    /// <inheritdoc cref="ModelResult.Gap"/>
    public double Gap => RelativeGap.Between(Objective, Bound);

    /// <inheritdoc cref="BoxstepProgress.OracleCalls"/>
    public long OracleCalls { get; internal init; }

    /// <inheritdoc cref="BoxstepProgress.Boxes"/>
    public long Boxes { get; internal init; }

    /// <inheritdoc cref="ModelStatistics.Nodes"/>
    public long Nodes { get; internal init; }

    /// <inheritdoc cref="BoxstepProgress.BoxSize"/>
    internal double BoxSize { get; init; }

    /// <inheritdoc cref="BoxstepProgress.CenterValue"/>
    internal double CenterValue { get; init; }

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Objective), Objective), (nameof(Bound), Bound), (nameof(Gap), Gap), (nameof(OracleCalls), OracleCalls),
        (nameof(Boxes), Boxes), (nameof(Nodes), Nodes),
    ];
}
