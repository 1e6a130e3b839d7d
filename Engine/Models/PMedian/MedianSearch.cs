namespace Boxstep;

/// <summary>
/// The p-median problem with whole sites, for branch-and-bound. A node's bound is the Lagrangian of the sites that it
/// leaves in play. The driver climbs it from the parent's prices, and stops when it passes the incumbent.
/// </summary>
internal sealed class MedianSearch(PMedianProblem problem, NeighbourLists neighbours, BoxstepOptions options)
    : INodeEvaluator<MedianNode, SitePlan>
{
    /// <summary>The calls that a child may spend. Past them, branching raises the bound faster than climbing.</summary>
    private const int CallsPerNode = 30;

    /// <summary>
    /// Subgradient steps cannot close a gap at the root as narrow as this, so each node's program is then solved.
    /// </summary>
    private const double NarrowGap = 5e-4;

    /// <summary>
    /// Swaps are tried on the solutions of the first nodes, and then on those that are this near the best.
    /// </summary>
    private const double Promising = 0.002;

    private const int FirstNodes = 5;

    private readonly SwapImprovement swaps = new(neighbours);
    private int nodes;
    private double rootBound;
    private BoxstepStatistics work = new();
    private MedianSearch? fork;

    public double ObjectiveStep { get; } = problem.HasWholeCosts() ? 1 : 0;

    public BoxstepStatistics Statistics => fork is null ? work : work.Plus(fork.work);

    public double[]? RootPrices { get; private set; }

    public NodeOutcome<MedianNode> Evaluate(
        MedianNode node, Incumbent<SitePlan> incumbent, CancellationToken cancellationToken)
    {
        var (sites, p, isRoot) = (node.Sites, problem.MedianCount, nodes++ == 0);
        if (!isRoot && IsDecided(node))
            return new(Offer(sites.Take(p), incumbent, cancellationToken));

        var relaxation = new MedianRelaxation(isRoot ? neighbours : neighbours.Among(sites), p, node.Open.Length);
        var isExact = isRoot || incumbent.Objective - rootBound < NarrowGap * options.UnitAt(incumbent.Objective);
        var outcome = Relax(relaxation, node.Prices, isExact, incumbent.Cutoff, cancellationToken);
        work = work.Plus(outcome.Work);
        if (outcome.Prices is null)
            return new(double.NegativeInfinity, Split(node));
        if (isRoot)
            (rootBound, RootPrices) = (outcome.Bound, outcome.Prices);

        var estimate = isExact && outcome.Plan is { } plan ? plan.Openings : relaxation.Oracle.Estimate;
        if (relaxation.Oracle.BestChoice is { } choice && IsWorthSwaps(choice, incumbent))
            Offer(sites.Where((_, j) => choice.Openings[j] > 0), incumbent, cancellationToken);
        if ((isExact || nodes <= FirstNodes) && !incumbent.CanPrune(outcome.Bound))
            Offer(MostOpenFirst(sites, estimate).Take(p), incumbent, cancellationToken);
        var effort = 1 + outcome.Work.OracleCalls;
        if (incumbent.CanPrune(outcome.Bound))
            return new(outcome.Bound) { Work = effort };
        var rest = Fix(node with { Prices = outcome.Prices }, relaxation.Oracle.Savings, estimate, incumbent);
        return new(outcome.Bound, Split(rest)) { Work = effort };
    }

    public INodeEvaluator<MedianNode, SitePlan> Fork() =>
        fork = new MedianSearch(problem, neighbours.Fork(), options) { nodes = nodes, rootBound = rootBound };

    /// <summary>Opens or closes the first free site.</summary>
    private ChildNode<MedianNode>[] Split(MedianNode node)
    {
        // Fixing may have left only one choice, which the child's evaluation costs.
        if (IsDecided(node))
            return [new(node)];
        var closed = node with { Free = node.Free[1..] };
        return [new(closed with { Open = [.. node.Open, node.Free[0]] }), new(closed)];
    }

    private bool IsDecided(MedianNode node) =>
        node.Open.Length == problem.MedianCount || node.Open.Length + node.Free.Length == problem.MedianCount;

    /// <summary>Solves a node's program, well within the search's gap, or only climbs towards its bound.</summary>
    private RelaxedPlan Relax(
        MedianRelaxation relaxation, double[]? prices, bool isExact, double cutoff, CancellationToken token)
    {
        var settings = options with { Gap = options.Gap / 2, Cutoff = cutoff, OracleCallLimit = null };
        var climb = settings with
        {
            OracleCallLimit = CallsPerNode,
            SubgradientStart = options.SubgradientStart ?? new SubgradientStart { Steps = CallsPerNode },
        };
        return isExact
            ? relaxation.Solve(prices, settings, null, new Deadline(null, token))
            : relaxation.Price(prices, climb, null, new Deadline(null, token));
    }

    private bool IsWorthSwaps(SitePlan choice, Incumbent<SitePlan> incumbent) =>
        nodes <= FirstNodes || choice.Cost < incumbent.Objective + Promising * Math.Abs(incumbent.Objective);

    private static IEnumerable<int> MostOpenFirst(int[] sites, double[] estimate) =>
        Enumerable.Range(0, sites.Length).OrderByDescending(j => estimate[j]).Select(j => sites[j]);

    /// <summary>
    /// Settles the sites whose other choice would lift the bound past the incumbent, and puts first the one whose
    /// estimate is furthest from settled.
    /// </summary>
    private static MedianNode Fix(
        MedianNode node, SiteSavings savings, double[] estimate, Incumbent<SitePlan> incumbent)
    {
        var sites = node.Sites;
        savings.Compute(node.Prices);
        var (open, free, leastDistance) = (node.Open.ToList(), new List<int>(), double.PositiveInfinity);
        for (var j = node.Open.Length; j < sites.Length; j++)
        {
            var boundIfClosed = savings.Bound + savings.FirstRejected - savings[j];
            var boundIfOpen = savings.Bound + savings[j] - savings.LastChosen;
            if (savings[j] < savings.FirstRejected && incumbent.Prunes(boundIfClosed))
            {
                open.Add(sites[j]);
            }
            else if (savings[j] <= savings.LastChosen || !incumbent.Prunes(boundIfOpen))
            {
                free.Add(sites[j]);
                if (Math.Abs(estimate[j] - 0.5) is var distance && distance < leastDistance)
                    (leastDistance, free[0], free[^1]) = (distance, free[^1], free[0]);
            }
        }
        return node with { Open = [.. open], Free = [.. free] };
    }

    /// <summary>
    /// Offers the choice of these sites, improved by swaps, and returns the cost of the choice itself.
    /// </summary>
    private double Offer(IEnumerable<int> sites, Incumbent<SitePlan> incumbent, CancellationToken token)
    {
        var openings = new double[problem.SiteCount];
        foreach (var site in sites)
            openings[site] = 1;
        var cost = SitePlan.Serve(neighbours, openings);
        var plan = problem.MedianCount > 1 ? swaps.Improve(openings, token) : new SitePlan(openings, cost);
        incumbent.Offer(plan, plan.Cost);
        return cost;
    }
}
