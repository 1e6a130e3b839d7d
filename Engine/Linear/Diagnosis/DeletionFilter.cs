namespace Boxstep;

/// <summary>
/// Makes an infeasible set of limits irreducible (Chinneck and Dravnieks, 1991): each is dropped in turn, and stays out
/// if the rest are still infeasible. The solves are warm, on a program that has these limits alone.
/// </summary>
internal sealed class DeletionFilter
{
    private readonly List<ProgramLimit> candidates;
    private readonly ProgramLimit[] limits;
    private readonly bool[] isKept;
    private readonly SimplexSolver solver;
    private readonly DiagnosisWork work;
    private SimplexResult result;

    /// <summary>Solves with all the candidates.</summary>
    public DeletionFilter(
        LinearProgram source, List<ProgramLimit> candidates, SimplexOptions options, DiagnosisWork work)
    {
        (var program, limits) = Subsystem.Build(source, candidates);
        (this.candidates, this.work, solver) = (candidates, work, new SimplexSolver(program, options));
        isKept = Array.ConvertAll(limits, _ => true);
        result = work.Solve(solver);
    }

    /// <summary>Null unless the candidates prove to be infeasible.</summary>
    public (List<ProgramLimit> Limits, bool IsIrreducible)? Run()
    {
        if (result.Status != SolveStatus.Infeasible)
            return null;

        // The rows go first, while all bounds can stand in for them, since rows are what a reader has to think about.
        var open = Filter(k => limits[k].Constraint is not null);
        result = work.Solve(solver, result);
        open = [.. open, .. Filter(k => limits[k].Constraint is null, AreNeededWith(open))];

        // A case that cannot be decided among many limits may be plain once the others have gone.
        open = open.Length > 0 ? Filter(open.Contains) : open;
        return ([.. Kept(_ => true).Select(k => candidates[k])], open.Length == 0);
    }

    private int[] Kept(Func<int, bool> isTried) =>
        [.. Enumerable.Range(0, limits.Length).Where(k => isKept[k] && isTried(k))];

    /// <summary>Tries to drop some limits, and returns those that are left undecided.</summary>
    private int[] Filter(Func<int, bool> isTried, Func<int, bool>? isNeeded = null)
    {
        DropUnused(isTried);
        var open = new List<int>();
        foreach (var limit in Kept(isTried).Where(k => isKept[k] && isNeeded?.Invoke(k) != true))
        {
            var status = work.IsStopped ? SolveStatus.Canceled : TryWithout([limit]);
            if (status == SolveStatus.Infeasible)
                DropUnused(isTried);
            else if (status != SolveStatus.Optimal)
                open.Add(limit);
        }

        return [.. open.Where(k => isKept[k])];
    }

    /// <summary>
    /// Tells the bounds that need no solve. If a variable stands in one row only, and without the bound could satisfy
    /// that row by itself, then the bound is needed as surely as the row. Most bounds of a large conflict are such.
    /// </summary>
    /// <param name="open">The rows that are not known to be needed.</param>
    private Func<int, bool> AreNeededWith(int[] open)
    {
        var sides = Kept(k => limits[k].Constraint is not null).ToLookup(k => limits[k].Constraint!.Value);
        return k =>
        {
            var entries = solver.Program.GetColumn(limits[k].Variable!.Value)
                .SelectMany(entry => sides[entry.Constraint], (entry, side) => (entry.Coefficient, side));
            return entries.ToList() is [var (coefficient, side)] && !open.Contains(side)
                && coefficient * limits[k].Sign * limits[side].Sign < 0;
        };
    }

    /// <summary>Drops at once all that the last ray, if there is one, does without.</summary>
    private void DropUnused(Func<int, bool> isTried)
    {
        if (result.Status == SolveStatus.Infeasible && new RaySupport(solver.Program, result) is var ray
            && Kept(k => isTried(k) && !ray.Uses(limits[k])) is { Length: > 0 } unused)
            TryWithout(unused);
    }

    /// <summary>A ray that still leans on a dropped limit, however slightly, decides nothing.</summary>
    private SolveStatus TryWithout(int[] some)
    {
        Switch(some, isOn: false);
        result = work.Solve(solver, result);
        var isDoubtful = result.Status == SolveStatus.Infeasible && new RaySupport(solver.Program, result) is var ray
            && limits.Where((_, k) => !isKept[k]).Any(ray.Uses);
        var status = isDoubtful ? SolveStatus.Stalled : result.Status;
        if (status != SolveStatus.Infeasible)
            Switch(some, isOn: true);
        return status;
    }

    private void Switch(int[] some, bool isOn)
    {
        foreach (var k in some)
            limits[k].Switch(solver.Program, isKept[k] = isOn);
    }
}
