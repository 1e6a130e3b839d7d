namespace Boxstep;

/// <summary>The outcome of a solve that sends commodities through a network. Later edits leave it as it is.</summary>
public class RoutingResult
{
    private readonly RoutingSolution solution;

    internal RoutingResult(RoutingSolution solution) => this.solution = solution;

    /// <summary>How the solve ended. Infeasible means that the demand cannot be routed.</summary>
    public SolveStatus Status => solution.Status;

    /// <summary>Whether a feasible routing was found.</summary>
    public bool HasSolution => solution.Primal is not null;

    /// <summary>The cost of the routing.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public double Objective => Primal.Cost;

    /// <summary>A cost that no routing undercuts.</summary>
    public double Bound =>
        Status == SolveStatus.Infeasible ? double.PositiveInfinity
        : HasPrices ? Math.Min(solution.Dual.Value, solution.Primal?.Cost ?? double.PositiveInfinity)
        : double.NegativeInfinity;

    /// <summary>The total flow on each arc.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public IReadOnlyList<double> Flows => Primal.Flows;

    /// <summary>The paths that carry flow, by commodity.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public IReadOnlyList<Route> Routes => Primal.Routes.Value;

    /// <summary>
    /// Whether there are prices. There are none if a demand has no path, or the solve was stopped at once.
    /// </summary>
    public bool HasPrices => solution.Dual.HasPoint;

    /// <summary>
    /// What each arc costs on top of its cost when empty; they prove <see cref="Bound"/>. If the capacities are too
    /// small, they prove that: routing at these prices alone costs more than all the capacity is worth.
    /// </summary>
    /// <exception cref="InvalidOperationException">There are none.</exception>
    public IReadOnlyList<double> Prices => field ??= [.. solution.Dual.Point.Take(solution.ArcCount)];

    /// <summary>The work of the driver.</summary>
    public BoxstepStatistics Statistics => solution.Dual.Statistics;

    private (double Cost, double[] Flows, Lazy<Route[]> Routes) Primal =>
        solution.Primal ?? throw new InvalidOperationException($"The solve ended as {Status}, with no solution.");
}
