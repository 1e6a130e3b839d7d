using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>The outcome of a search.</summary>
/// <typeparam name="TSolution">A feasible solution.</typeparam>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class BranchAndBoundResult<TSolution> : IJsonObject
{
    private readonly TSolution? solution;
    private readonly BranchAndBoundProgress end;

    internal BranchAndBoundResult(SolveStatus status, TSolution? solution, BranchAndBoundProgress end) =>
        (Status, this.solution, this.end) = (status, solution, end);

    /// <summary>How the search ended.</summary>
    public SolveStatus Status { get; }

    /// <summary>Whether a solution was found.</summary>
    public bool HasSolution => double.IsFinite(end.Objective);

    /// <summary>The best solution found.</summary>
    /// <exception cref="InvalidOperationException">There is none.</exception>
    public TSolution Solution => HasSolution ? solution! : throw Missing();

    /// <summary>Its objective.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public double Objective => HasSolution ? end.Objective : throw Missing();

    /// <summary>A value that no solution beats.</summary>
    public double Bound => end.Bound;

    /// <summary>|objective - bound| / max(1, |objective|); infinite unless both are finite.</summary>
    public double Gap => RelativeGap.Between(end.Objective, Bound);

    /// <summary>The nodes bounded.</summary>
    public long Nodes => end.Nodes;

    /// <summary>The status, the objective, and after a stop the bound.</summary>
    public override string ToString() => ResultText.Of(Status, HasSolution ? Objective : null, Bound);

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Status), Status), (nameof(HasSolution), HasSolution),
        (nameof(Solution), HasSolution ? new ResultJsonConverter.CallersValue(solution, typeof(TSolution)) : null),
        (nameof(Objective), HasSolution ? Objective : null), (nameof(Bound), Bound), (nameof(Gap), Gap),
        (nameof(Nodes), Nodes),
    ];

    private InvalidOperationException Missing() => new($"The search ended as {Status}, with no solution.");
}
