namespace Boxstep;

/// <summary>
/// A routing model priced by arc (section 4), as an oracle with its driver. Each solve after the first starts from the
/// last prices and from the cuts that still hold.
/// </summary>
internal sealed class RoutingDual : IOracle, IPrimalRecovery
{
    /// <summary>By how much a capacity or a demand may be missed at no cost, as a share of the largest flow.</summary>
    private const double LargestViolation = 1e-7;

    /// <summary>The share of the gap that the overloads of a routing may be worth.</summary>
    private const double OverloadShare = 0.05;

    private readonly IArcCosts arcCosts;
    private readonly RouteCuts routes;
    private readonly BoxstepDriver driver;
    private readonly double[] flows;
    private (WeightedCut[] Cuts, double[] Flows, double Cost)? best;

    public RoutingDual(Digraph graph, ReadOnlySpan<Commodity> commodities, IArcCosts arcCosts)
    {
        this.arcCosts = arcCosts;
        routes = new RouteCuts(graph, arcCosts.BaseLengths, commodities);
        flows = new double[graph.ArcCount];
        driver = new BoxstepDriver(this);
    }

    /// <summary>Where the next solve starts, unless it is told otherwise.</summary>
    public IReadOnlyList<double>? LastPoint { get; set; }

    public int Dimension => arcCosts.Dimension;

    public int ComponentCount => routes.ComponentCount + arcCosts.ComponentCount;

    public int SubproblemCount => routes.OriginCount + 1;

    /// <param name="commodities">The commodities with their present demands.</param>
    /// <param name="start">A price for each arc; null for the last solve's, or 0.</param>
    /// <param name="ceiling">
    /// A cost that no feasible routing exceeds, if the arcs can be too few for the demand.
    /// </param>
    /// <param name="options">The driver's options.</param>
    /// <param name="progress">Told the state after each call of the oracle.</param>
    /// <param name="deadline">Ends the solve.</param>
    public RoutingSolution Solve(
        Commodity[] commodities, IReadOnlyList<double>? start, double? ceiling, BoxstepOptions options,
        IProgress<ModelProgress>? progress, Deadline deadline)
    {
        var isStale = routes.SetDemands(commodities, driver.Problem);
        var holds = arcCosts.Describe(driver.Problem);
        driver.KeepCuts(cut => cut.Component >= isStale.Length
            ? holds(cut.Component - isStale.Length)
            : cut.Component >= 0 && !isStale[cut.Component]);

        start = start is null ? LastPoint : [.. start, .. new double[Dimension - flows.Length]];
        driver.Options = OrdinaryCosts.Scale(options, arcCosts.BaseLengths) with
        {
            Cutoff = options.Cutoff < ceiling ? options.Cutoff : ceiling ?? options.Cutoff,

            // The prices cannot run away: either every demand can be routed, or the value passes the ceiling.
            Horizon = double.PositiveInfinity,
        };
        best = null;
        var dual = driver.Solve(Sense.Maximize, start, ProgressRelay.OfDual(progress), deadline);
        var (work, failsCheck, end) = (dual.Statistics, FailsCheck(dual), dual.Status);
        if (failsCheck)
        {
            driver.KeepCuts();
            (driver.Options, best) = (driver.Options with { StartsStrict = true }, null);
            var strict = driver.Solve(Sense.Maximize, dual.Point, ProgressRelay.OfDual(progress), deadline);
            (work, failsCheck, end) = (work.Plus(strict.Statistics), FailsCheck(strict), strict.Status);
            dual = strict.HasPoint ? strict : dual;
        }

        var status = end switch
        {
            SolveStatus.Cutoff when dual.Value >= ceiling => SolveStatus.Infeasible,
            SolveStatus.Unbounded => SolveStatus.Stalled,
            SolveStatus.Optimal when failsCheck => SolveStatus.Stalled,
            var other => other,
        };
        LastPoint = dual.HasPoint && status != SolveStatus.Infeasible ? dual.Point : null;
        Commodity[] demands = [.. commodities];
        var bound = status == SolveStatus.Infeasible ? double.PositiveInfinity
            : dual.HasPoint ? dual.Value
            : double.NegativeInfinity;
        double[]? prices = dual.HasPoint ? [.. dual.Point.Take(flows.Length)] : null;
        return new RoutingSolution(status, bound, prices, new ModelStatistics(work), best is var (cuts, loads, cost)
            ? (cost, loads, new Lazy<CommodityRoute[]>(() => routes.Routes(cuts, demands)))
            : null);
    }

    public void Prepare(Span<double> point, bool mayImprove)
    {
        arcCosts.Prepare(point, mayImprove);
        routes.SetPrices(point);
    }

    public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
    {
        if (subproblem > 0)
            routes.Report(subproblem - 1, cuts);
        else
            arcCosts.Report(point, routes.ComponentCount, cuts);
    }

    /// <summary>Any weights route all the demand, so they are a solution if the arcs can carry it.</summary>
    public double? Recover(ReadOnlySpan<WeightedCut> cuts)
    {
        routes.Load(cuts, flows);
        if (arcCosts.CostOf(flows) is { } cost && !(cost >= best?.Cost) &&
            Show(flows, cost, prices: []).Passes(OverloadShare * driver.Options.CheckedGap))
            best = (cuts.ToArray(), [.. flows], cost);
        return best?.Cost;
    }

    /// <summary>Whether the driver has ended as optimal with a routing and a bound that fail the last check.</summary>
    private bool FailsCheck(BoxstepResult dual)
    {
        if (dual.Status != SolveStatus.Optimal || best is not var (cuts, loads, cost))
            return dual.Status == SolveStatus.Optimal;
        double[] prices = [.. dual.Point];
        var check = Show(loads, cost, prices);
        routes.ShowDemands(ref check, cuts, prices);
        check.AddBound(dual.Value);
        return !check.Passes(driver.Options.CheckedGap);
    }

    /// <summary>Shows the last check some flows and their cost. The prices may be empty.</summary>
    public OptimalityCheck Show(double[] loads, double cost, double[] prices)
    {
        var reach = VectorKernels.MaxMagnitude(loads);
        var check = new OptimalityCheck(driver.Options.ValueScale, reach, LargestViolation * Math.Max(1, reach));
        arcCosts.Show(ref check, loads, cost, prices);
        return check;
    }
}
