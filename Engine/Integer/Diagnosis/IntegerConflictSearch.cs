namespace Boxstep;

/// <summary>
/// Finds an irreducible infeasible subsystem of an integer program. If the relaxation is infeasible, its conflict
/// serves. Otherwise there is no ray to go by, and limits are dropped in groups that are halved when they prove to be
/// needed (Guieu and Chinneck, 1999). Each trial is a search for any solution.
/// </summary>
internal sealed class IntegerConflictSearch(LinearProgram program, MipOptions options, DiagnosisWork work)
{
    /// <summary>A trial may take so many nodes, and so many more for each node that the whole program took.</summary>
    private const long LeastNodes = 2000, NodesPerFirstNode = 10;

    private readonly HashSet<int> dropped = [];
    private readonly List<int> undecided = [];
    private List<ProgramLimit> limits = [];
    private long? nodeLimit = options.NodeLimit;

    private IEnumerable<int> Kept => Enumerable.Range(0, limits.Count).Where(k => !dropped.Contains(k));

    public ProgramConflict Run()
    {
        var relaxed = ConflictSearch.Run(program, null, SimplexOptions.Default, work);
        if (relaxed.Status == SolveStatus.Infeasible)
            return relaxed;

        limits = [.. ProgramLimit.BoundsOf(program), .. ProgramLimit.ConditionsOf(program)];
        var whole = Solve();
        if (whole.Status != SolveStatus.Infeasible)
            return new ProgramConflict(whole.HasSolution ? SolveStatus.Optimal : whole.Status, work);
        nodeLimit ??= LeastNodes + NodesPerFirstNode * whole.Statistics.Nodes;

        // The variables' bounds go last, since a search on unbounded integers may not end.
        Drop(limit => limit.Constraint is not null);
        var used = Kept.Select(k => limits[k].Constraint).OfType<Constraint>().SelectMany(program.GetRow)
            .Select(term => term.Variable).ToHashSet();
        Drop(IsOfUnusedVariable);
        Drop(limit => limit is { Constraint: null, IsBound: false } && !IsOfUnusedVariable(limit));
        Drop(limit => limit is { Constraint: null, IsBound: true } && !IsOfUnusedVariable(limit));

        // A case that was too hard among many limits may be plain now that the others have gone.
        int[] retried = [.. undecided];
        undecided.Clear();
        foreach (var k in retried.Where(k => !IsFeasibleIfLoosened(k)))
            Drop([k], isNeeded: false);
        return new ProgramConflict(program, [.. Kept.Select(k => limits[k])], undecided.Count == 0, work);

        bool IsOfUnusedVariable(ProgramLimit limit) => limit.Variable is { } x && !used.Contains(x);
    }

    private void Drop(Predicate<ProgramLimit> isTried) => Drop([.. Kept.Where(k => isTried(limits[k]))], false);

    /// <summary>Drops all of a group that the rest can do without. True if that is the whole group.</summary>
    /// <param name="group">The limits to try.</param>
    /// <param name="isNeeded">Whether the rest are known to be feasible without the whole group.</param>
    private bool Drop(int[] group, bool isNeeded)
    {
        if (group.Length == 0)
            return true;
        if (work.IsStopped)
        {
            undecided.AddRange(group);
            return false;
        }

        if (!isNeeded)
        {
            dropped.UnionWith(group);
            var trial = Solve();
            if (trial.Status == SolveStatus.Infeasible)
                return true;
            dropped.ExceptWith(group);
            isNeeded = trial.HasSolution;
        }

        if (group.Length > 1)
            Drop(group[(group.Length / 2)..], Drop(group[..(group.Length / 2)], false) && isNeeded);
        else if (!isNeeded)
            undecided.Add(group[0]);
        return false;
    }

    /// <summary>Whether there is a solution once a bound gives a little. That search stays finite.</summary>
    private bool IsFeasibleIfLoosened(int limit)
    {
        var bound = limits[limit];
        if (!bound.IsBound || work.IsStopped)
            return false;
        limits[limit] = bound with { Value = bound.Value + bound.Sign * Math.Max(1, Math.Abs(bound.Value)) };
        var isFeasible = Solve().HasSolution;
        limits[limit] = bound;
        return isFeasible;
    }

    private MipResult Solve()
    {
        var (subsystem, _) = Subsystem.Build(program, Kept.Select(k => limits[k]));
        var result = new MipSolver(subsystem, options with { NodeLimit = nodeLimit }).Solve(work.Deadline, null, null);
        work.Count(result.Statistics.Pivots);
        return result;
    }
}
