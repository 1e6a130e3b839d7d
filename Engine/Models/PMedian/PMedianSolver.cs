namespace Boxstep;

/// <summary>Solves a p-median problem by the hybrid of section 7: subgradient steps, and then boxes.</summary>
public sealed class PMedianSolver
{
    private readonly PMedianProblem problem;
    private readonly NeighbourLists neighbours;
    private readonly BoxstepOptions options;
    private readonly UseGuard guard = new();

    /// <param name="problem">The problem.</param>
    /// <param name="options">The driver's options. Without a subgradient start of theirs, the model picks one.</param>
    public PMedianSolver(PMedianProblem problem, BoxstepOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        this.problem = problem;
        neighbours = new NeighbourLists(problem);
        options ??= new BoxstepOptions();
        this.options = options with { SubgradientStart = options.SubgradientStart ?? new SubgradientStart { Steps = 2000 } };
    }

    /// <summary>Solves the linear program, in which a site may be partly open.</summary>
    /// <param name="start">A price for each customer, such as an earlier result's.</param>
    /// <param name="progress">Told the state after each call of the oracle.</param>
    /// <param name="cancellationToken">Ends the solve with the best solution and bound so far.</param>
    public PMedianResult Solve(
        IReadOnlyList<double>? start = null, IProgress<BoxstepProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using var use = guard.Enter();
        var deadline = new Deadline(options.TimeLimit, cancellationToken);
        var oracle = new PMedianOracle(problem, neighbours);
        var driver = new BoxstepDriver(oracle, options);
        oracle.Describe(driver.Problem);
        var dual = driver.Solve(Sense.Maximize, start is null ? oracle.FirstPrices() : [.. start, double.MaxValue], progress, deadline);
        return Result(dual.Status, oracle.Best, dual.HasPoint ? dual.Value : double.NegativeInfinity, dual.HasPoint ? dual.Point : null, dual.Statistics, 0);
    }

    private PMedianResult Result(
        SolveStatus status, SitePlan? plan, double bound, IReadOnlyList<double>? point, BoxstepStatistics statistics, long nodes)
    {
        var shares = new List<PMedianAssignment>(problem.CustomerCount);
        if (plan is not null)
            SitePlan.Serve(problem, neighbours, plan.Openings, shares);
        return new PMedianResult(status, plan, shares, bound, point?.Take(problem.CustomerCount).ToArray(), statistics, nodes);
    }
}
