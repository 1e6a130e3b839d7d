namespace Boxstep;

/// <summary>Counts the work of one solve, and says when it must stop.</summary>
internal sealed class PivotBudget
{
    private long limit;

    public Deadline Deadline { get; private set; }

    public long Pivots { get; set; }

    public int Factorizations { get; set; }

    public void Start(Deadline deadline, long? pivotLimit) =>
        (Deadline, limit, Pivots, Factorizations) = (deadline, pivotLimit ?? long.MaxValue, 0, 0);

    public bool IsSpent(out SolveStatus status)
    {
        if (Deadline.HasPassed(out status))
            return true;
        status = SolveStatus.IterationLimit;
        return Pivots >= limit;
    }
}
