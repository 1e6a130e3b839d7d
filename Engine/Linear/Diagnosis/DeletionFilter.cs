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
    public DeletionFilter(LinearProgram source, List<ProgramLimit> candidates, SimplexOptions options, DiagnosisWork work)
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
        DropUnused();

        // A case that cannot be decided among many limits may be plain once more of them have gone.
        var (open, before) = (Kept(), 0);
        while (open.Length > 0 && before != Kept().Length)
        {
            before = Kept().Length;
            open = Array.FindAll(open, StaysUndecided);
        }

        return ([.. Kept().Select(k => candidates[k])], !open.Any(k => isKept[k]));
    }

    private int[] Kept() => [.. Enumerable.Range(0, limits.Length).Where(k => isKept[k])];

    private bool StaysUndecided(int limit)
    {
        if (!isKept[limit] || work.IsStopped)
            return isKept[limit];
        var status = TryWithout([limit]);
        if (status == SolveStatus.Infeasible)
            DropUnused();
        return status is not (SolveStatus.Infeasible or SolveStatus.Optimal);
    }

    /// <summary>Drops at once all that the last ray does without.</summary>
    private void DropUnused()
    {
        var ray = new RaySupport(solver.Program, result);
        if (Array.FindAll(Kept(), k => !ray.Uses(limits[k])) is { Length: > 0 } unused)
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
