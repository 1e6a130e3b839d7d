namespace Boxstep;

/// <summary>Counts the work of one solve, and says when it must stop.</summary>
internal sealed class PivotBudget
{
    private long limit;

    public DeadlineWatch Watch { get; } = new();

    public long Pivots { get; set; }

    public int Factorizations { get; set; }

    public void Start(Deadline deadline, long? pivotLimit)
    {
        Watch.Start(deadline);
        (limit, Pivots, Factorizations) = (pivotLimit ?? long.MaxValue, 0, 0);
    }

    public bool IsSpent(out SolveStatus status)
    {
        if (Watch.Deadline.HasPassed(out status))
            return true;
        status = SolveStatus.IterationLimit;
        return Pivots >= limit;
    }
}
