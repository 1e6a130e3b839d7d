namespace Boxstep;

/// <summary>
/// Learnt conflicts: sets of bounds on integer columns that no wanted solution meets all at once. When all but one
/// hold, the last is negated. Each conflict is looked at only when one of its first two bounds comes to hold
/// (Moskewicz and others, 2001).
/// </summary>
internal sealed class ConflictPool(Domain domain, int literalCount)
{
    /// <summary>Beyond so many conflicts, the half that has been of use least recently is dropped.</summary>
    private const int Capacity = 500;

    private readonly List<Conflict> conflicts = [];
    private readonly List<Conflict> newcomers = [];
    private List<Conflict>?[] watchers = [];
    private long clock;

    /// <summary>Takes a conflict of two bounds or more, of which the first two came to hold last.</summary>
    public void Add(BoundChange[] bounds)
    {
        Growth.Ensure(ref watchers, literalCount);
        if (conflicts.Count >= Capacity)
            DropIdleHalf();
        var conflict = new Conflict(bounds) { LastUse = ++clock };
        conflicts.Add(conflict);
        newcomers.Add(conflict);
        Watch(conflict, 0);
        Watch(conflict, 1);
    }

    /// <summary>Looks once at the conflicts that were learnt at a deeper level, whose watches have not fired.</summary>
    public void CheckNewcomers()
    {
        foreach (var conflict in newcomers)
        {
            var (open, last) = (0, 0);
            for (var k = 0; k < conflict.Bounds.Length && open < 2; k++)
                (open, last) = domain.Holds(conflict.Bounds[k]) ? (open, last) : (open + 1, k);
            if (open < 2)
                Conclude(conflict, conflict.Bounds[last]);
        }

        newcomers.Clear();
    }

    /// <summary>Follows a rise of a literal's bound.</summary>
    public void Propagate(int literal)
    {
        if (watchers.Length == 0 || watchers[literal] is not { } list)
            return;
        for (var k = list.Count - 1; k >= 0 && !domain.IsInfeasible; k--)
        {
            var (conflict, bounds) = (list[k], list[k].Bounds);
            if (bounds[0].Literal != literal)
                (bounds[0], bounds[1]) = (bounds[1], bounds[0]);
            if (!domain.Holds(bounds[0]) || domain.Holds(bounds[1].Negation))
                continue;
            var other = 2;
            while (other < bounds.Length && domain.Holds(bounds[other]))
                other++;
            if (other == bounds.Length)
            {
                Conclude(conflict, bounds[1]);
                continue;
            }

            (bounds[0], bounds[other]) = (bounds[other], bounds[0]);
            Watch(conflict, 0);
            list[k] = list[^1];
            list.RemoveAt(list.Count - 1);
        }
    }

    private void Conclude(Conflict conflict, BoundChange last)
    {
        conflict.LastUse = ++clock;
        if (domain.Holds(last))
            domain.Fail(new(Domain.ByConflict, conflict.Bounds));
        else
            domain.Tighten(last.Negation, Domain.ByConflict, conflict.Bounds);
    }

    private void Watch(Conflict conflict, int place) => (watchers[conflict.Bounds[place].Literal] ??= []).Add(conflict);

    private void DropIdleHalf()
    {
        conflicts.Sort((first, second) => second.LastUse.CompareTo(first.LastUse));
        conflicts.RemoveRange(Capacity / 2, conflicts.Count - Capacity / 2);
        foreach (var list in watchers)
            list?.Clear();
        foreach (var conflict in conflicts)
        {
            Watch(conflict, 0);
            Watch(conflict, 1);
        }
    }

    private sealed class Conflict(BoundChange[] bounds)
    {
        public BoundChange[] Bounds => bounds;

        public long LastUse { get; set; }
    }
}
