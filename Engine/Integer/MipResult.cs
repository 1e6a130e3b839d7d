using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>The outcome of one solve of a <see cref="MipSolver"/>. Later edits and solves do not change it.</summary>
/// <remarks>
/// Asking for a solution that it does not hold throws <see cref="InvalidOperationException"/>. A handle that was not in
/// the program when it was solved gives <see cref="ArgumentException"/>.
/// </remarks>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class MipResult : IJsonObject
{
    private readonly MipPoint? solution;

    internal MipResult(
        ProgramSnapshot snapshot, SolveStatus status, MipPoint? solution, double bound, MipStatistics statistics) =>
        (Snapshot, Status, this.solution, Bound, Statistics) = (snapshot, status, solution, bound, statistics);

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; }

    /// <summary>The work that it took.</summary>
    public MipStatistics Statistics { get; }

    /// <summary>Whether there is a solution: always if optimal or unbounded, and often after a stop.</summary>
    public bool HasSolution => solution is not null;

    /// <summary>The objective of the best solution, with its constant.</summary>
    public double Objective => Solution.Objective;

    /// <summary>A value that no solution beats. It is infinite if none is known, or if there is no solution.</summary>
    public double Bound { get; }

    /// <summary>|objective − bound| / max(1, |objective|); infinite unless both are finite.</summary>
    public double Gap => RelativeGap.Between(solution?.Objective ?? double.NaN, Bound);

    internal ProgramSnapshot Snapshot { get; }

    internal MipPoint Solution =>
        solution ?? throw new InvalidOperationException($"The result holds no solution: its status is {Status}.");

    /// <summary>The variable's value in the best solution. That of an integer variable is exactly whole.</summary>
    public double Value(Variable variable) => Solution.Value(variable);

    /// <summary>The value of the constraint's left-hand side in the best solution.</summary>
    public double Activity(Constraint constraint) => Solution.Activity(constraint);

    /// <summary>The expression's value in the best solution.</summary>
    public double Value(LinearExpression expression) => expression.Evaluate(Solution.Value);

    /// <summary>How far the constraint's left-hand side is from the nearer of its bounds.</summary>
    public double Slack(Constraint constraint)
    {
        var (row, program) = (Snapshot.RowOf(constraint), Snapshot.Program);
        return RowSlack.Of(Activity(constraint), program.RowLower[row], program.RowUpper[row]);
    }

    /// <summary>The status, the objective, and after a stop the bound.</summary>
    public override string ToString() => ResultText.Of(Status, solution?.Objective, Bound);

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Status), Status), (nameof(HasSolution), HasSolution), (nameof(Objective), solution?.Objective),
        (nameof(Bound), Bound), (nameof(Gap), Gap),
        ("Variables", Snapshot.Variables.Select(x =>
            new (string, object?)[] { ("Name", x.ToString()), (nameof(Value), solution?.Value(x)) })),
        ("Constraints", Snapshot.Constraints.Select(row =>
            new (string, object?)[] { ("Name", row.ToString()), (nameof(Activity), solution?.Activity(row)) })),
        (nameof(Statistics), Statistics),
    ];
}
