using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>The state of a solve of a <see cref="MipSolver"/>.</summary>
[JsonConverter(typeof(ResultJsonConverter))]
public readonly record struct MipProgress : IJsonObject
{
    /// <summary>The objective of the best solution so far; the worst infinity until there is one.</summary>
    public double Objective { get; internal init; }

    /// <summary>The proved bound on the optimum; infinite until there is one.</summary>
    public double Bound { get; internal init; }

    /// <inheritdoc cref="MipResult.Gap"/>
    public double Gap => RelativeGap.Between(Objective, Bound);

    /// <summary>The nodes evaluated in this solve.</summary>
    public long Nodes { get; internal init; }

    (string, object?)[] IJsonObject.Properties() =>
        [(nameof(Objective), Objective), (nameof(Bound), Bound), (nameof(Gap), Gap), (nameof(Nodes), Nodes)];
}
