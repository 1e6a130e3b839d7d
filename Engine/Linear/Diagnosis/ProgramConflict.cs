using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>Limits of a program that cannot all hold, whatever the others are. Later edits do not change it.</summary>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class ProgramConflict : IJsonObject
{
    private readonly LinearProgram subsystem = new();

    /// <summary>There is no conflict, or none is known.</summary>
    internal ProgramConflict(SolveStatus status, DiagnosisWork work)
    {
        Status = status == SolveStatus.Unbounded ? SolveStatus.Optimal : status;
        (Solves, Pivots) = (work.Solves, work.Pivots);
    }

    internal ProgramConflict(LinearProgram program, List<ProgramLimit> limits, bool isIrreducible, DiagnosisWork work)
        : this(SolveStatus.Infeasible, work) =>
        (Limits, IsIrreducible, subsystem) = (limits.AsReadOnly(), isIrreducible, Subsystem.CutFrom(program, limits));

    /// <summary>
    /// <see cref="SolveStatus.Infeasible"/> if there is a conflict, and <see cref="SolveStatus.Optimal"/> if the
    /// program is feasible. Any other status is a stop before either was known.
    /// </summary>
    public SolveStatus Status { get; }

    /// <summary>
    /// The limits in conflict: bounds of constraints, then of variables, then the others. Empty unless the status is
    /// infeasible.
    /// </summary>
    public IReadOnlyList<ProgramLimit> Limits { get; } = [];

    /// <summary>
    /// Whether, without any one of the limits, the rest were shown to be feasible. A search that is stopped, or that
    /// cannot decide a case, leaves a conflict which may have limits to spare.
    /// </summary>
    public bool IsIrreducible { get; }

    /// <summary>The solves that the search took.</summary>
    public int Solves { get; }

    /// <summary>Their pivots.</summary>
    public long Pivots { get; }

    /// <summary>A program with these limits alone and no objective, under the same handles and names.</summary>
    public LinearProgram ToLinearProgram() => subsystem.Clone();

    /// <summary>The limits, on a line each. A long list is cut short.</summary>
    public override string ToString()
    {
        if (Status != SolveStatus.Infeasible)
            return Status == SolveStatus.Optimal ? "No conflict" : $"No conflict is known: {Status}";
        var rows = Limits.Where(limit => limit.Constraint is not null).ToList();
        var bounds = Limits.Where(limit => limit.Constraint is null).ToList();
        return string.Join('\n',
        [
            $"{ResultText.Count(rows.Count, "constraint")} and {ResultText.Count(bounds.Count, "limit")} of variables "
                + (IsIrreducible ? "conflict:" : "conflict, though perhaps not all are needed:"),
            .. ProgramText.Some(rows.Select(WriteOut), rows.Count, "constraint"),
            .. ProgramText.Some(bounds.Select(limit => limit.ToString()), bounds.Count, "limit"),
        ]);
    }

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Status), Status), (nameof(IsIrreducible), IsIrreducible), (nameof(Limits), Limits),
        (nameof(Solves), Solves), (nameof(Pivots), Pivots),
    ];

    private string WriteOut(ProgramLimit limit) =>
        $"{limit.Name}: {limit.Demand(ProgramText.Body(subsystem, limit.Constraint!.Value))}";
}
