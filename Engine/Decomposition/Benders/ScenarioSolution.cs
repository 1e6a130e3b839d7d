using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>What is best done in one scenario, once the first stage is decided.</summary>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class ScenarioSolution : IJsonObject
{
    private readonly StageLayout layout;
    private readonly double[]? values;
    private readonly double objective;

    /// <summary>Copies what the second stage has just found.</summary>
    internal ScenarioSolution(double probability, SolveStatus status, StageLayout layout, SecondStage stage)
    {
        (Probability, Status, this.layout) = (probability, status, layout);
        if (status is not (SolveStatus.Optimal or SolveStatus.Unbounded))
            return;
        values = [.. stage.Decision, .. Enumerable.Range(0, layout.RecourseColumns).Select(stage.Program.Value)];
        objective = layout.Sign * stage.Program.Objective + 0.0;
    }

    /// <summary>The scenario's probability.</summary>
    public double Probability { get; }

    /// <summary>How the scenario's own solve ended: optimal, unless the scenario is unbounded.</summary>
    public SolveStatus Status { get; }

    /// <summary>The objective of the second stage alone, not weighted by the probability.</summary>
    public double Objective => values is null ? throw Missing() : objective;

    /// <summary>The value of a variable of either stage.</summary>
    /// <exception cref="ArgumentException">The variable is not of the problem.</exception>
    public double Value(Variable variable) => layout.ColumnOf(variable) switch
    {
        < 0 => throw new ArgumentException($"The variable '{variable}' is not of this problem.", nameof(variable)),
        var column => (values ?? throw Missing())[column],
    };

    /// <summary>The value of an expression of either stage.</summary>
    /// <exception cref="ArgumentException">A variable is not of the problem.</exception>
    public double Value(LinearExpression expression) => values is null ? throw Missing() : expression.Evaluate(Value);

    /// <summary>The status and the objective.</summary>
    public override string ToString() => ResultText.Of(Status, values is null ? null : objective);

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Probability), Probability), (nameof(Status), Status),
        (nameof(Objective), values is null ? null : objective),
        ("Variables", layout.ColumnNames.Select((name, j) =>
            new (string, object?)[] { ("Name", name), (nameof(Value), values?[j]) })),
    ];

    private InvalidOperationException Missing() => new($"The scenario's solve ended as {Status}, with no solution.");
}
