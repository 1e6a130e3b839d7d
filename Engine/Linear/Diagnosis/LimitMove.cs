using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>A bound that a <see cref="ProgramRepair"/> loosens.</summary>
[JsonConverter(typeof(ResultJsonConverter))]
public readonly record struct LimitMove : IJsonObject
{
    internal LimitMove(ProgramLimit limit, double newValue) => (Limit, NewValue) = (limit, newValue);

    /// <summary>The bound as it was.</summary>
    public ProgramLimit Limit { get; }

    /// <summary>What it has to become.</summary>
    public double NewValue { get; }

    /// <summary>How far it moves, which is positive.</summary>
    public double Distance => Math.Abs(NewValue - Limit.Value);

    /// <summary>"oven &lt;= 40 becomes 55".</summary>
    public override string ToString() => $"{Limit} becomes {ResultText.Of(NewValue)}";

    (string, object?)[] IJsonObject.Properties() =>
        [(nameof(Limit), Limit), (nameof(NewValue), NewValue), (nameof(Distance), Distance)];
}
