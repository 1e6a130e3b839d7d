namespace Boxstep;

/// <summary>
/// Finds an irreducible infeasible subsystem of a linear program. The support of a ray from a basis is one already, but
/// for rounding (Gleeson and Ryan, 1990). So the search picks a short ray, and then proves each of its limits needed.
/// </summary>
internal static class ConflictSearch
{
    /// <param name="program">The program, which stays as it is.</param>
    /// <param name="start">A basis at which a solve has ended; null for none.</param>
    /// <param name="options">The tolerances.</param>
    /// <param name="work">Counts the solves.</param>
    public static ProgramConflict Run(
        LinearProgram program, SimplexState? start, SimplexOptions options, DiagnosisWork work)
    {
        options = options with { PivotLimit = null };
        var solver = new SimplexSolver(program.Clone(), options);

        // With its costs, the first solve ends at once where the basis has a ray. Without a basis they are only work.
        if (start?.Layout is null)
            solver.Program.SetObjective(0);
        else
            solver.RestoreState(start);
        var first = work.Solve(solver);
        if (first.Status != SolveStatus.Infeasible)
            return new ProgramConflict(first.Status, work);

        var limits = ProgramLimit.BoundsOf(program);
        foreach (var candidates in Candidates(solver, first, limits, work).TakeWhile(_ => !work.IsStopped))
        {
            if (new DeletionFilter(program, candidates, options, work).Run() is var (kept, isIrreducible))
                return new ProgramConflict(program, kept, isIrreducible, work);
        }

        return new ProgramConflict(program, limits, isIrreducible: false, work);
    }

    /// <summary>Sets of limits that should be infeasible, the most promising first.</summary>
    private static IEnumerable<List<ProgramLimit>> Candidates(
        SimplexSolver solver, SimplexResult first, List<ProgramLimit> limits, DiagnosisWork work)
    {
        foreach (var (lower, upper) in limits.Zip(limits.Skip(1)))
        {
            if ((lower.Constraint, lower.Variable) == (upper.Constraint, upper.Variable) && lower.Value > upper.Value)
                yield return [lower, upper];
        }

        solver.Program.SetObjective(0);
        foreach (var rows in ShortRays.Find(solver, first, limits, work))
        {
            var columns = rows.SelectMany(row => solver.Program.GetRow(row.Constraint!.Value))
                .Select(term => term.Variable).ToHashSet();
            yield return [.. rows, .. limits.Where(limit => limit.Variable is { } x && columns.Contains(x))];
        }

        yield return limits;
    }
}
