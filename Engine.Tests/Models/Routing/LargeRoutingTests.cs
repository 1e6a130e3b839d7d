namespace Boxstep.Tests;

/// <summary>Stops and re-solves on networks with enough arcs for the proximal start.</summary>
public class LargeRoutingTests
{
    private delegate ModelResult Solve(
        IReadOnlyList<double> start, IProgress<ModelProgress> progress, CancellationToken token);

    [SeededProperty(MaxTest = 25)]
    public void Multiflow_goes_on_from_any_stop(Seed seed)
    {
        var random = seed.NewRandom();
        var problem = Multiflow(Town(random, side: 5, trips: 80));
        var solver = new MultiflowSolver(problem);
        CheckStops(random, new MultiflowSolver(problem).Solve(), solver, solver.Solve);
    }

    [SeededProperty(MaxTest = 25)]
    public void Design_goes_on_from_any_stop(Seed seed)
    {
        var random = seed.NewRandom();
        var problem = new NetworkDesignProblem(Town(random, side: 5, trips: 80), 0.1);
        var solver = new NetworkDesignSolver(problem);
        CheckStops(random, new NetworkDesignSolver(problem).Solve(), solver, solver.Solve);
    }

    [SeededProperty(MaxTest = 25)]
    public void Traffic_goes_on_from_any_stop(Seed seed)
    {
        var random = seed.NewRandom();
        var roads = Town(random, side: 5, trips: 80);
        var solver = new TrafficSolver(roads);
        CheckStops(random, new TrafficSolver(roads).Solve(), solver, solver.Solve);
    }

    [Fact]
    public void The_proximal_start_saves_most_pivots_where_thousands_of_commodities_tie()
    {
        var problem = Multiflow(Town(new Random(1), side: 10, trips: 3000));
        var plain = new MultiflowSolver(problem, new() { SubgradientStart = new() { Steps = 0 } }).Solve();
        var usual = new MultiflowSolver(problem).Solve();
        Assert.Equal(plain.Objective, usual.Objective, 2e-6 * plain.Objective);
        RoutingChecks.CheckRoutes(usual, problem.Graph, problem.Commodities);
        Assert.InRange(usual.Statistics.Pivots, 1, plain.Statistics.Pivots / 4);
    }

    [Fact]
    public void A_basis_that_new_demands_have_spoilt_gives_the_cold_answer()
    {
        var random = new Random(12);
        var problem = Multiflow(Town(random, side: 6, trips: 1500));
        var solver = new MultiflowSolver(problem);
        solver.Solve();
        foreach (var (k, commodity) in problem.Commodities.ToArray().Index())
            problem.SetDemand(k, commodity.Demand * random.NextDouble() * 1.9);
        var (warm, cold) = (solver.Solve(), new MultiflowSolver(problem).Solve());
        Assert.Equal(cold.Objective, warm.Objective, 2e-6 * cold.Objective);
        RoutingChecks.CheckRoutes(warm, problem.Graph, problem.Commodities);
    }

    /// <summary>Cancels after some calls of the oracle, or stops amid a local problem, several times over.</summary>
    private static void CheckStops(Random random, ModelResult whole, ModelSolver solver, Solve solve)
    {
        for (var round = 0; round < 4; round++)
        {
            using var source = new CancellationTokenSource();
            var calls = random.Next(1, 14);
            solver.Options = new() { PivotLimit = random.Next(2) == 0 ? random.Next(40) : null };
            var stopped = solve(null, new Listener<ModelProgress>(_ =>
            {
                if (--calls == 0)
                    source.Cancel();
            }), source.Token);
            Assert.Contains(stopped.Status, new[] { SolveStatus.Canceled, SolveStatus.IterationLimit, whole.Status });
            if (whole.Status != SolveStatus.Optimal)
                continue;
            Assert.InRange(stopped.Bound, 0, whole.Objective * (1 + 1e-7));
            Assert.True(!stopped.HasSolution || stopped.Objective >= whole.Bound * (1 - 1e-7));
        }

        solver.Options = new();
        var finished = solve(null, null, default);
        Assert.Equal(whole.Status, finished.Status);
        if (whole.Status == SolveStatus.Optimal)
            Assert.Equal(whole.Objective, finished.Objective, 2e-6 * whole.Objective);
    }

    /// <summary>A square grid of two-way streets, crowded in the middle.</summary>
    private static RoadNetwork Town(Random random, int side, int trips)
    {
        var nodes = side * side;
        var capacity = 1.2 * trips / side;
        RoadLink[] links = [.. Enumerable.Range(0, nodes)
            .SelectMany(i => new[] { (From: i, To: i % side < side - 1 ? i + 1 : nodes), (From: i, To: i + side) })
            .Where(street => street.To < nodes)
            .SelectMany(street => new[] { street, (From: street.To, To: street.From) })
            .Select(arc => new RoadLink(
                arc.From, arc.To, capacity * (0.7 + random.NextDouble()), random.Next(1, 5), random.Next(1, 10)))];
        return new RoadNetwork(nodes, links, [.. Enumerable.Range(0, trips)
            .Select(_ => new Commodity(random.Next(nodes), random.Next(nodes), random.Next(1, 7)))]);
    }

    private static MultiflowProblem Multiflow(RoadNetwork roads) => new(
        roads.Graph, [.. roads.Links.Select(link => link.FreeFlowTime)],
        [.. roads.Links.Select(link => link.Capacity)], [.. roads.Trips]);
}
