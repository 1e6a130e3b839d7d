namespace Boxstep;

/// <summary>Counts the pivots of one solve, and says when it must stop.</summary>
internal sealed class PivotBudget
{
    private long limit;

    public Deadline Deadline { get; private set; }

    public long Pivots { get; set; }

    public long Remaining => limit - Pivots;

    public void Start(Deadline deadline, long? pivotLimit) =>
        (Deadline, limit, Pivots) = (deadline, pivotLimit ?? long.MaxValue, 0);

    public bool IsSpent(out SolveStatus status)
    {
        if (Deadline.HasPassed(out status))
            return true;
        status = SolveStatus.IterationLimit;
        return Pivots >= limit;
    }
}
