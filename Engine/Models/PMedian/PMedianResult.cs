namespace Boxstep;

/// <summary>The outcome of a p-median solve.</summary>
public sealed class PMedianResult
{
    private readonly SitePlan? plan;
    private readonly IReadOnlyList<PMedianAssignment> assignments;
    private readonly IReadOnlyList<double>? prices;

    internal PMedianResult(
        SolveStatus status, SitePlan? plan, IReadOnlyList<PMedianAssignment> assignments, double bound,
        IReadOnlyList<double>? prices, BoxstepStatistics statistics, long nodes)
    {
        (Status, this.plan, this.assignments, this.prices) = (status, plan, assignments, prices);
        (Bound, Statistics, Nodes) = (Math.Min(bound, plan?.Cost ?? bound), statistics, nodes);
    }

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; }

    /// <summary>Whether there is a solution. Only a solve that was stopped at once has none.</summary>
    public bool HasSolution => plan is not null && prices is not null;

    /// <summary>The cost of the solution.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public double Objective => Checked(plan).Cost;

    /// <summary>A cost that no solution undercuts.</summary>
    public double Bound { get; }

    /// <summary>How far each site is open, from 0 to 1. They add up to p.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public IReadOnlyList<double> Openings => Checked(plan).Openings;

    /// <summary>Who is served from where, by customer.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public IReadOnlyList<PMedianAssignment> Assignments => Checked(assignments);

    /// <summary>
    /// Each customer's price y: the duals of (7.6), which prove the bound of the linear program. They are a good start
    /// for a similar problem.
    /// </summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public IReadOnlyList<double> Prices => Checked(prices);

    /// <summary>The work of the driver.</summary>
    public BoxstepStatistics Statistics { get; }

    /// <summary>The nodes of the search; 0 for the linear program.</summary>
    public long Nodes { get; }

    private T Checked<T>(T? part) =>
        HasSolution ? part! : throw new InvalidOperationException($"The solve ended as {Status}, with no solution.");
}
