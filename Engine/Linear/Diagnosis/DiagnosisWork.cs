namespace Boxstep;

/// <summary>The solves that make up one search for a conflict, under one deadline.</summary>
internal sealed class DiagnosisWork(Deadline deadline)
{
    public Deadline Deadline => deadline;

    public int Solves { get; private set; }

    public long Pivots { get; private set; }

    public bool IsStopped => deadline.HasPassed(out _);

    public void Count(long pivots) => (Solves, Pivots) = (Solves + 1, Pivots + pivots);

    public SimplexResult Solve(SimplexSolver solver, SimplexResult? reuse = null)
    {
        var result = solver.Solve(deadline, reuse);
        Count(result.Statistics.Pivots);
        return result;
    }
}
