using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>The outcome of a <see cref="ModelSolver"/>. Later solves and edits leave it as it is.</summary>
/// <remarks>Asking a result for what it does not hold throws <see cref="InvalidOperationException"/>.</remarks>
[JsonConverter(typeof(ResultJsonConverter))]
public abstract class ModelResult : IJsonObject
{
    private readonly double? objective;

    /// <summary>A bound that passes the objective, as it can by rounding, is moved back to it.</summary>
    private protected ModelResult(
        SolveStatus status, Sense sense, double? objective, double bound, ModelStatistics statistics)
    {
        (Status, this.objective, Statistics) = (status, objective, statistics);
        Bound = sense == Sense.Minimize ? Math.Min(bound, objective ?? bound) : Math.Max(bound, objective ?? bound);
    }

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; }

    /// <summary>Whether a feasible solution was found. A solve that was stopped may have one.</summary>
    public bool HasSolution => objective is not null;

    /// <summary>The objective of the solution. Needs <see cref="HasSolution"/>.</summary>
    public double Objective => objective ?? throw Missing();

    /// <summary>
    /// A value that no solution beats. When minimising it is -∞ if none was proved, and +∞ if there is no solution;
    /// when maximising, the other way round.
    /// </summary>
    public double Bound { get; }

    /// <summary>|objective - bound| / max(1, |objective|); infinite unless both are finite.</summary>
    public double Gap => RelativeGap.Between(objective ?? double.NaN, Bound);

    /// <summary>The work done.</summary>
    public ModelStatistics Statistics { get; internal set; }

    /// <summary>The status, the objective, and after a stop the bound.</summary>
    public override string ToString() => ResultText.Of(Status, objective, Bound);

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Status), Status), (nameof(HasSolution), HasSolution), (nameof(Objective), objective),
        (nameof(Bound), Bound), (nameof(Gap), Gap), .. OwnProperties(), (nameof(Statistics), Statistics),
    ];

    /// <summary>What the model adds to the JSON.</summary>
    private protected abstract (string, object?)[] OwnProperties();

    private protected InvalidOperationException Missing([CallerMemberName] string what = "") =>
        new($"The solve ended as {Status}, with no {what}.");
}
