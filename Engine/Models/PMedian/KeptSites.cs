namespace Boxstep;

/// <summary>
/// Solves a problem with sites that stay open as a plain one on the other sites. No customer pays more than its nearest
/// kept site asks, so that cost caps all its others.
/// </summary>
internal sealed class KeptSites
{
    private readonly PMedianProblem problem;
    private readonly int[] others;
    private readonly double[] caps;

    /// <summary>Null if the kept sites are all that may open.</summary>
    private readonly PMedianSolver? rest;

    public KeptSites(PMedianProblem problem)
    {
        var (kept, customers) = (problem.KeptSites, Enumerable.Range(0, problem.CustomerCount));
        (this.problem, others) = (problem, [.. Enumerable.Range(0, problem.SiteCount).Except(kept)]);
        caps = [.. customers.Select(i => kept.Min(j => problem.GetCosts(i)[j]))];
        if (kept.Count == problem.MedianCount)
            return;
        var costs = new double[caps.Length * others.Length];
        foreach (var i in customers)
        {
            for (var k = 0; k < others.Length; k++)
                costs[i * others.Length + k] = Math.Min(caps[i], problem.GetCosts(i)[others[k]]);
        }

        rest = new PMedianSolver(
            new PMedianProblem(costs, caps.Length, others.Length, problem.MedianCount - kept.Count));
    }

    /// <param name="neighbours">Of the whole problem.</param>
    /// <param name="options">For the solve.</param>
    /// <param name="solve">Runs the solver of the other sites.</param>
    public (RelaxedPlan Outcome, ModelStatistics Work) Solve(
        NeighbourLists neighbours, BoxstepOptions options, Func<PMedianSolver, PMedianResult> solve)
    {
        rest?.Options = options;
        var found = rest is null ? null : solve(rest);
        var work = found?.Statistics ?? new ModelStatistics(new BoxstepStatistics());
        if (found is { HasSolution: false })
            return (new RelaxedPlan(found.Status, null, found.Bound, null, new()), work);

        var openings = new double[problem.SiteCount];
        foreach (var site in problem.KeptSites)
            openings[site] = 1;
        for (var k = 0; k < others.Length; k++)
            openings[others[k]] = found?.Openings[k] ?? 0;

        // A price above the cap proves nothing more, and at the cap a kept site saves nothing.
        double[] prices = [.. caps.Select((cap, i) => Math.Min(cap, found?.Prices[i] ?? cap))];
        var plan = new SitePlan(openings, SitePlan.Serve(neighbours, openings));
        var (status, bound) = found is null ? (SolveStatus.Optimal, caps.Sum()) : (found.Status, found.Bound);
        return (new RelaxedPlan(status, plan, bound, prices, new()), work);
    }
}
