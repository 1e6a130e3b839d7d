namespace Boxstep.Cli;

/// <summary>Says, by name, why a program is infeasible or unbounded.</summary>
internal static class Explanation
{
    /// <summary>A conflict that nobody has asked for must not hold up the answer.</summary>
    private static readonly TimeSpan UnaskedLimit = TimeSpan.FromSeconds(5);

    /// <summary>Adds the conflict to an infeasible answer.</summary>
    /// <param name="find">Searches under a time limit.</param>
    public static Answer WithConflict(this Answer answer, Invocation run, Func<TimeSpan?, ProgramConflict> find)
    {
        if (answer.Status != SolveStatus.Infeasible)
            return answer;
        var conflict = find(run.WantsConflict || run.TimeLimit < UnaskedLimit ? run.TimeLimit : UnaskedLimit);
        if (!run.WantsConflict && !conflict.IsIrreducible)
            return answer with { Gist = new("conflict", "not isolated at once; --conflict FILE searches for longer") };
        if (conflict.Status != SolveStatus.Infeasible)
            return answer;
        return answer with
        {
            Details =
            [
                .. answer.Details,
                new("conflict", [.. conflict.Limits.Select(limit => limit.ToString())]),
                new("conflictIs", conflict.IsIrreducible ? "irreducible" : "perhaps reducible"),
            ],
            Conflict = run.WantsConflict ? Named(conflict.ToLinearProgram()) : null,
        };
    }

    /// <summary>Adds the variables of its ray to an unbounded answer.</summary>
    public static Answer WithRay(this Answer answer, List<Variable> variables, Func<Variable, double> ray) =>
        answer.Status != SolveStatus.Unbounded ? answer : answer with
        {
            Details =
            [
                .. answer.Details,
                new("rayVariables", [.. variables.Where(x => ray(x) != 0).Select(x => x.ToString())]),
            ],
        };

    /// <summary>A file would number the rows without a name afresh, so they get the names that they had.</summary>
    private static LinearProgram Named(LinearProgram program)
    {
        foreach (var row in program.Constraints.Where(row => program.GetName(row) is null).ToList())
        {
            if (program.TryGetConstraint(row.ToString(), out _))
                continue;
            var terms = program.GetRow(row);
            var named = program.AddConstraint(
                program.GetLower(row), program.GetUpper(row), Array.ConvertAll(terms, term => term.Variable),
                Array.ConvertAll(terms, term => term.Coefficient), row.ToString());
            program.Conditions.SetIndicator(named, program.Conditions.GetIndicator(row));
            program.Remove(row);
        }

        return program;
    }
}
