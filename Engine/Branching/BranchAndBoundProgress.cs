using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>The state of a search after a node, or after a round of nodes.</summary>
[JsonConverter(typeof(ResultJsonConverter))]
public readonly record struct BranchAndBoundProgress : IJsonObject
{
    /// <summary>The best objective so far; infinite until there is a solution.</summary>
    public double Objective { get; internal init; }

    /// <summary>The proved bound on the optimum.</summary>
    public double Bound { get; internal init; }

    /// <summary>The nodes bounded.</summary>
    public long Nodes { get; internal init; }

    (string, object?)[] IJsonObject.Properties() =>
        [(nameof(Objective), Objective), (nameof(Bound), Bound), (nameof(Nodes), Nodes)];
}
