namespace Boxstep.Tests;

public class ConstrainedFlowSolverTests
{
    private static readonly SolveStatus[] Proved = [SolveStatus.Optimal, SolveStatus.Infeasible, SolveStatus.Unbounded];
    private static readonly double[] Boxes = [5, double.PositiveInfinity];

    public static TheoryData<DecompositionDirection> Directions =>
        [DecompositionDirection.Price, DecompositionDirection.Resource];

    [SeededProperty(MaxTest = 300)]
    public void Both_directions_equal_the_whole_program_before_and_after_edits(Seed seed)
    {
        var random = seed.NewRandom();
        var (problem, source) = RandomProblem(random, charges: 0);
        var solvers = Solvers(problem, random).ToArray();
        for (var round = 0; round < 3; round++)
        {
            var whole = new SimplexSolver(problem.ToLinearProgram()).Solve();
            foreach (var result in solvers.Select(solver => solver.Solve()))
            {
                Check(problem, result, whole.Status, whole.Status == SolveStatus.Optimal ? whole.Objective : 0);
                if (result.Status == SolveStatus.Optimal)
                    CheckPrices(problem, result);
            }
            source.Edit(problem.Network);
            problem.SetLimit(new(0), problem.GetLimit(new(0)) + random.Next(-3, 4));
        }
    }

    [SeededProperty(MaxTest = 200)]
    public void The_search_equals_enumeration(Seed seed)
    {
        var random = seed.NewRandom();
        var (problem, _) = RandomProblem(random, charges: random.Next(1, 6));
        var (status, objective) = Enumerate(problem);
        foreach (var solver in Solvers(problem, random))
            Check(problem, solver.Solve(), status, objective);
    }

    [SeededProperty(MaxTest = 150)]
    public void The_answer_does_not_depend_on_the_units(Seed seed)
    {
        var random = seed.NewRandom();
        var (problem, _) = RandomProblem(random, charges: random.Next(3));
        var (status, objective) = Enumerate(problem);
        double Unit(int least) => Math.Pow(10, random.Next(least, 7));
        var (money, flow, network) = (Unit(0), Unit(-3), problem.Network);
        foreach (var arc in FlowProof.Arcs(network))
        {
            network.SetCost(arc, network.GetCost(arc) * money / flow);
            network.SetBounds(arc, network.GetLower(arc) * flow, network.GetUpper(arc) * flow);
            problem.SetCharge(arc, problem.GetCharge(arc) * money);
        }
        for (var node = 0; node < network.NodeCount; node++)
            network.SetSupply(new(node), network.GetSupply(new(node)) * flow);
        foreach (var (resource, unit) in Resources(problem).Select(resource => (resource, Unit(-6))))
        {
            problem.SetLimit(resource, problem.GetLimit(resource) * unit);
            foreach (var arc in FlowProof.Arcs(network))
                problem.SetUse(resource, arc, problem.GetUse(resource, arc) * unit / flow);
        }

        foreach (var result in Solvers(problem, random, isUnscaled: false).Select(solver => solver.Solve()))
        {
            Assert.Equal((result.Direction, status), (result.Direction, result.Status));
            if (status == SolveStatus.Optimal)
                Assert.Equal(objective, result.Objective / money, 2e-6 * Math.Max(1, Math.Abs(objective)));
        }
    }

    [Theory]
    [InlineData(175)]    // A flow's rounding error is the only use of a resource whose limit is 0.
    [InlineData(4017)]
    [InlineData(3927)]   // A resource's arcs cost nothing, and the others cost millions.
    public void Extreme_units_do_not_stall_the_prices(int seed) => The_answer_does_not_depend_on_the_units(new(seed));

    [Theory]
    [MemberData(nameof(Directions))]
    public void A_start_at_the_optimum_takes_fewer_calls(DecompositionDirection direction)
    {
        var problem = Routes();
        var cold = new ConstrainedFlowSolver(problem) { Direction = direction }.Solve();
        var warm = new ConstrainedFlowSolver(problem) { Direction = direction }.Solve(cold.Point);
        Assert.Equal(cold.Objective, warm.Objective, 1e-6 * cold.Objective);
        Assert.InRange(warm.Statistics.OracleCalls, 1, cold.Statistics.OracleCalls - 1);
    }

    [Theory]
    [MemberData(nameof(Directions))]
    public void A_cancelled_solve_claims_nothing_and_the_next_goes_on(DecompositionDirection direction)
    {
        var problem = Routes();
        problem.SetCharge(new(0), 50);
        var solver = new ConstrainedFlowSolver(problem) { Direction = direction };
        var stopped = solver.Solve(cancellationToken: new CancellationToken(true));
        Assert.Equal((SolveStatus.Canceled, false, double.NegativeInfinity),
            (stopped.Status, stopped.HasSolution, stopped.Bound));
        Assert.Throws<InvalidOperationException>(() => stopped.Objective);
        Check(problem, solver.Solve(), SolveStatus.Optimal, Enumerate(problem).Objective);
    }

    [Fact]
    public void A_cutoff_applies_to_the_bound_by_price_and_to_the_objective_by_resource()
    {
        var optimum = new ConstrainedFlowSolver(Routes()).Solve().Objective;
        ConstrainedFlowResult Solve(DecompositionDirection direction, double cutoff) =>
            new ConstrainedFlowSolver(Routes(), new() { Cutoff = cutoff }) { Direction = direction }.Solve();

        var priced = Solve(DecompositionDirection.Price, optimum / 2);
        var shared = Solve(DecompositionDirection.Resource, 2 * optimum);
        Assert.Equal((SolveStatus.Cutoff, SolveStatus.Cutoff), (priced.Status, shared.Status));
        Assert.InRange(priced.Bound, optimum / 2, optimum);
        Assert.InRange(shared.Objective, optimum, 2 * optimum);
    }

    [Fact]
    public void A_charge_is_spread_over_what_its_arc_can_carry()
    {
        var network = new FlowNetwork();
        var (plant, depot, market) = (network.AddNode(10), network.AddNode(), network.AddNode(-10));
        var problem = new ConstrainedFlowProblem(network);
        problem.SetCharge(network.AddArc(plant, depot, cost: 1), 30);
        problem.SetCharge(network.AddArc(depot, market, cost: 1), 30);
        problem.SetCharge(network.AddArc(plant, market, cost: 4), 30);
        var result = new ConstrainedFlowSolver(problem).Solve();
        Assert.Equal((70, 1), (result.Objective, result.Statistics.Nodes));
    }

    [Fact]
    public void A_negative_amount_is_refused_by_resource_and_avoided_by_default()
    {
        var problem = Routes();
        problem.SetUse(new(0), new(1), -1);
        var refusal = Assert.Throws<InvalidOperationException>(
            () => new ConstrainedFlowSolver(problem) { Direction = DecompositionDirection.Resource }.Solve());
        Assert.Contains("negative amount", refusal.Message);
        Assert.Equal(DecompositionDirection.Price, new ConstrainedFlowSolver(problem).Solve().Direction);
    }

    [Fact]
    public void A_start_of_the_wrong_length_is_refused() =>
        Assert.Throws<ArgumentException>(() => new ConstrainedFlowSolver(Routes()).Solve(new double[99]));

    private static IEnumerable<ConstrainedFlowSolver> Solvers(ConstrainedFlowProblem problem, Random random,
        bool isUnscaled = true) =>
        from direction in new[] { DecompositionDirection.Price, DecompositionDirection.Resource }
        where direction == DecompositionDirection.Price || !new SideArcs(problem).HasNegativeAmount
        let method = random.Next(3) == 0 ? FlowMethod.OutOfKilter : FlowMethod.NetworkSimplex
        let box = isUnscaled && random.Next(4) == 0 ? Boxes[random.Next(2)] : (double?)null
        select new ConstrainedFlowSolver(problem, new() { TimeLimit = TimeSpan.FromSeconds(20), FixedBox = box })
        {
            Direction = direction,
            Method = method,
        };

    private static void Check(ConstrainedFlowProblem problem, ConstrainedFlowResult result, SolveStatus status,
        double objective)
    {
        Assert.Contains(status, Proved);
        Assert.Equal((result.Direction, status), (result.Direction, result.Status));
        Assert.Equal(status == SolveStatus.Optimal, result.HasSolution);
        if (!result.HasSolution)
            return;
        var (arcs, tolerance) = (FlowProof.Arcs(problem.Network).ToArray(), 2e-6 * Math.Max(1, Math.Abs(objective)));
        FlowProof.CheckFeasible(problem.Network, result.Flows.ToArray(), 1e-7);
        foreach (var resource in Resources(problem))
        {
            Assert.Equal(arcs.Sum(arc => problem.GetUse(resource, arc) * result.Flow(arc)), result.Use(resource), 1e-9);
            Assert.True(result.Use(resource) <= problem.GetLimit(resource) + 1e-5);
        }
        var cost = arcs.Sum(arc =>
            problem.Network.GetCost(arc) * result.Flow(arc) + (result.Flow(arc) > 0 ? problem.GetCharge(arc) : 0));
        Assert.Equal(cost, result.Objective, 1e-3 * tolerance);
        Assert.Equal(objective, result.Objective, tolerance);
        Assert.InRange(result.Bound, objective - tolerance, objective + 0.01 * tolerance);
    }

    /// <summary>The Lagrangian at the prices must reach the optimum.</summary>
    private static void CheckPrices(ConstrainedFlowProblem problem, ConstrainedFlowResult result)
    {
        var priced = problem.Network.Clone();
        foreach (var arc in FlowProof.Arcs(priced))
        {
            priced.SetCost(arc,
                priced.GetCost(arc) + Resources(problem).Sum(i => result.Price(i) * problem.GetUse(i, arc)));
            priced.SetBounds(arc, priced.GetLower(arc), Math.Min(priced.GetUpper(arc), 1e4));
        }
        var bound = new FlowSolver(priced).Solve().Objective
            - Resources(problem).Sum(i => result.Price(i) * problem.GetLimit(i));
        Assert.Equal(result.Objective, bound, 1e-4 * Math.Max(1, Math.Abs(bound)));
    }

    private static IEnumerable<FlowResource> Resources(ConstrainedFlowProblem problem) =>
        Enumerable.Range(0, problem.ResourceCount).Select(i => new FlowResource(i));

    private static (SolveStatus Status, double Objective) Enumerate(ConstrainedFlowProblem problem)
    {
        var charged = FlowProof.Arcs(problem.Network).Where(arc => problem.GetCharge(arc) > 0).ToArray();
        var best = double.PositiveInfinity;
        for (var closed = 0; closed < 1 << charged.Length; closed++)
        {
            var shut = charged.Where((_, k) => (closed >> k & 1) != 0).ToArray();
            if (shut.Any(arc => problem.Network.GetLower(arc) > 0))
                continue;
            var variant = problem.Clone();
            Array.ForEach(charged, arc => variant.SetCharge(arc, 0));
            Array.ForEach(shut, arc => variant.Network.SetBounds(arc, 0, 0));
            var whole = new SimplexSolver(variant.ToLinearProgram()).Solve();
            if (whole.Status == SolveStatus.Unbounded)
                return (whole.Status, 0);
            if (whole.Status == SolveStatus.Optimal)
                best = Math.Min(best, whole.Objective + charged.Except(shut).Sum(problem.GetCharge));
        }
        return (double.IsFinite(best) ? SolveStatus.Optimal : SolveStatus.Infeasible, best);
    }

    /// <summary>Resources and charges fall mostly on arcs that the plain optimum uses, so that they matter.</summary>
    private static (ConstrainedFlowProblem, RandomNetworks) RandomProblem(Random random, int charges)
    {
        var source = new RandomNetworks(random)
        {
            CostUnit = random.Next(2) == 0 ? 1 : 0.1,
            FlowUnit = random.Next(2) == 0 ? 1 : 0.1,
        };
        var network = source.Network(mostNodes: 16);
        network.AddArc(new(0), new(network.NodeCount - 1), 1, 0, 3);
        var plain = new FlowSolver(network).Solve();
        double Flow(Arc arc) => plain.Status == SolveStatus.Infeasible ? 0 : plain.Flow(arc);
        Arc[] pool = [.. FlowProof.Arcs(network).Where(arc => Flow(arc) != 0 || random.Next(6) == 0), new(0)];

        var (problem, least) = (new ConstrainedFlowProblem(network), random.Next(4) == 0 ? -3 : 1);
        for (var left = random.Next(charges > 0 ? 0 : 1, 4); left > 0; left--)
        {
            var resource = problem.AddResource(0);
            foreach (var arc in random.GetItems(pool, random.Next(6)))
                problem.SetUse(resource, arc, random.Next(least, 6));
            var use = pool.Distinct().Sum(arc => problem.GetUse(resource, arc) * Flow(arc));
            problem.SetLimit(resource, Math.Round(use * random.Next(4, 12) / 10 + random.Next(3)));
        }
        foreach (var arc in random.GetItems(pool, charges).Where(arc => network.GetLower(arc) >= 0))
            problem.SetCharge(arc, random.Next(1, 100) * source.CostUnit);
        return (problem, source);
    }

    /// <summary>Parallel routes, of which the cheap ones use much of two resources.</summary>
    private static ConstrainedFlowProblem Routes()
    {
        var (network, random) = (new FlowNetwork(), new Random(5));
        var (from, to) = (network.AddNode(100), network.AddNode(-100));
        var problem = new ConstrainedFlowProblem(network);
        FlowResource[] resources = [problem.AddResource(200), problem.AddResource(150)];
        for (var route = 0; route < 6; route++)
        {
            var arc = network.AddArc(from, to, cost: 1 + route, upper: 30);
            Array.ForEach(resources, resource => problem.SetUse(resource, arc, random.Next(1, 9)));
        }
        for (var route = 0; route < 30; route++)
            network.AddArc(from, to, cost: 10 + route * route, upper: 4);
        return problem;
    }
}
