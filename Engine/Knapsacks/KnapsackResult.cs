using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>The outcome of a <see cref="ContinuousKnapsack"/>.</summary>
[JsonConverter(typeof(ResultJsonConverter))]
public readonly struct KnapsackResult : IJsonObject
{
    private readonly double objective;
    private readonly double price;

    internal KnapsackResult(SolveStatus status, double objective = 0, double price = 0) =>
        (Status, this.objective, this.price) = (status, objective, price);

    /// <summary>Optimal, infeasible or unbounded; stalled if double precision cannot decide.</summary>
    public SolveStatus Status { get; }

    /// <summary>The greatest profit.</summary>
    /// <exception cref="InvalidOperationException">There is no optimum.</exception>
    public double Objective => IfOptimal(objective);

    /// <summary>The budget's dual price: what one more unit of it would earn. It is never negative.</summary>
    /// <exception cref="InvalidOperationException">There is no optimum.</exception>
    public double Price => IfOptimal(price);

    /// <summary>The status and the profit.</summary>
    public override string ToString() => ResultText.Of(Status, Status == SolveStatus.Optimal ? objective : null);

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Status), Status), (nameof(Objective), Status == SolveStatus.Optimal ? objective : null),
        (nameof(Price), Status == SolveStatus.Optimal ? price : null),
    ];

    private double IfOptimal(double value) => Status == SolveStatus.Optimal
        ? value
        : throw new InvalidOperationException($"The knapsack has no optimum: its status is {Status}.");
}
