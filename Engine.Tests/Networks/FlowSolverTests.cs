namespace Boxstep.Tests;

public class FlowSolverTests
{
    public static TheoryData<FlowMethod> Methods => [FlowMethod.NetworkSimplex, FlowMethod.OutOfKilter];

    [SeededProperty(MaxTest = 600)]
    public void Both_methods_prove_their_answers_after_any_edits(Seed seed)
    {
        var random = seed.NewRandom();
        var source = new RandomNetworks(random);
        var network = source.Network(mostNodes: random.Next(15) == 0 ? 400 : 40);
        FlowSolver[] solvers = [Solver(network, FlowMethod.NetworkSimplex), Solver(network, FlowMethod.OutOfKilter)];
        var (results, states) = (new FlowResult[2], new List<FlowState>());
        for (var round = 0; round < 12; round++)
        {
            for (var k = 0; k < 2; k++)
            {
                if (round > 0 && random.Next(6) == 0)
                    solvers[k].RestoreState(states[random.Next(states.Count)]);
                if (random.Next(8) == 0)
                    (solvers[0].Options, solvers[1].Options) = (solvers[1].Options, solvers[0].Options);
                if (random.Next(10) == 0)
                    Assert.Equal(SolveStatus.Canceled, solvers[k].Solve(new CancellationToken(true)).Status);
                results[k] = solvers[k].Solve(results[random.Next(2)] is { } old && old != results[1 - k] ? old : null);
                FlowProof.Check(network, results[k], source.FlowUnit, source.CostUnit);
                states.Add(solvers[k].SaveState());
            }
            Assert.Equal(results[0].Status, results[1].Status);
            for (var edits = random.Next(40) == 0 ? 1500 : random.Next(8); edits > 0; edits--)
                source.Edit(network);
        }
    }

    [SeededProperty(MaxTest = 200)]
    public void The_linear_program_agrees_after_any_edits(Seed seed)
    {
        var source = new RandomNetworks(seed.NewRandom()) { CostUnit = 0.1, FlowUnit = 1 };
        var network = source.Network();
        var solver = Solver(network, FlowMethod.NetworkSimplex);
        for (var round = 0; round < 5; round++, source.Edit(network))
        {
            var (result, whole) =
                (solver.Solve(), new SimplexSolver(new ConstrainedFlowProblem(network).ToLinearProgram()).Solve());
            Assert.Equal(whole.Status, result.Status);
            if (whole.Status == SolveStatus.Optimal)
                Assert.Equal(whole.Objective, result.Objective, 1e-6);
        }
    }

    [SeededProperty(MaxTest = 200)]
    public void Both_methods_start_from_any_flows_and_potentials(Seed seed)
    {
        var random = seed.NewRandom();
        var source = new RandomNetworks(random);
        var network = source.Network();
        double[] Draw(int count, double unit) =>
            [.. Enumerable.Range(0, count).Select(_ => unit * random.Next(-9, 30))];
        var state = new FlowState(Draw(network.ArcCount, source.FlowUnit), Draw(network.NodeCount, source.CostUnit));
        foreach (var method in Enum.GetValues<FlowMethod>())
        {
            var solver = Solver(network, method);
            solver.RestoreState(state);
            FlowProof.Check(network, solver.Solve(), source.FlowUnit, source.CostUnit);
        }
    }

    [SeededProperty(MaxTest = 60)]
    public void A_solve_that_is_stopped_anywhere_can_be_edited_and_finished(Seed seed)
    {
        var random = seed.NewRandom();
        var source = new RandomNetworks(random);
        var network = source.Network(mostNodes: 500);
        var solver = Solver(network, random.GetItems(Enum.GetValues<FlowMethod>(), 1)[0]);
        for (var round = 0; round < 12; round++)
        {
            solver.Optimize(new Deadline(TimeSpan.FromMicroseconds(round * random.Next(60)), CancellationToken.None));
            for (var edits = random.Next(60); edits > 0; edits--)
                source.Edit(network);
            if (round % 4 == 3)
                FlowProof.Check(network, solver.Solve(), source.FlowUnit, source.CostUnit);
        }
    }

    [SeededProperty(MaxTest = 600)]
    public void Huge_values_that_come_and_go_leave_no_error(Seed seed)
    {
        var random = seed.NewRandom();
        var source = new RandomNetworks(random) { CostUnit = 0.1, FlowUnit = 0.1 };
        var network = source.Network();
        var arc = network.AddArc(new(0), new(network.NodeCount - 1), 1, 0, 1);
        network.AddArc(new(network.NodeCount - 1), new(0), 1);
        foreach (var method in Enum.GetValues<FlowMethod>())
        {
            var solver = Solver(network, method);
            solver.Solve();
            network.SetCost(arc, random.Next(2) == 0 ? 1e15 : -1e15);
            network.SetBounds(arc, 0, random.Next(2) == 0 ? 1e15 : 1);
            solver.Solve();
            network.SetCost(arc, 1);
            network.SetBounds(arc, 0, 1);
            FlowProof.Check(network, solver.Solve(), source.FlowUnit, source.CostUnit);
        }
    }

    [SeededProperty(MaxTest = 200)]
    public void Huge_penalties_that_are_not_needed_leave_no_error(Seed seed)
    {
        var random = seed.NewRandom();
        var network = new RandomNetworks(random) { CostUnit = 0.01, FlowUnit = 1 }.Network();
        var plain = new FlowSolver(network).Solve();
        if (plain.Status != SolveStatus.Optimal)
            return;
        var hub = network.AddNode();
        for (var node = 0; node < hub.Index; node++)
        {
            network.AddArc(new(node), hub, cost: 1e15);
            network.AddArc(hub, new(node), cost: 1e15);
        }
        foreach (var method in Enum.GetValues<FlowMethod>())
            Assert.Equal(plain.Objective, Solver(network, method).Solve().Objective, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_unchanged_network_takes_no_pivots_and_a_small_change_few(FlowMethod method)
    {
        var network = Transport(60);
        var solver = Solver(network, method);
        var cold = solver.Solve();
        Assert.Equal((0, true), (solver.Solve().Statistics.Pivots, solver.Solve().Statistics.WarmStart));

        var busy = FlowProof.Arcs(network).First(arc => cold.Flow(arc) > 0);
        network.SetBounds(busy, 0, 0);
        var warm = solver.Solve();

        FlowProof.Check(network, warm);
        Assert.InRange(warm.Statistics.Pivots, 1, cold.Statistics.Pivots / 5);
        Assert.True(cold.Flow(busy) > 0 && !cold.Statistics.WarmStart);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_solve_into_an_old_result_allocates_nothing(FlowMethod method)
    {
        var network = Transport(20);
        var solver = Solver(network, method);
        var result = solver.Solve();
        var allocated = 0L;
        for (var round = 0; round < 2; round++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var arc = 0; arc < network.ArcCount; arc += 3)
            {
                network.SetCost(new(arc), arc % 7 + round);
                network.SetBounds(new(arc), 0, round);
                solver.Solve(result);
            }
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }
        Assert.Equal(0, allocated);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_restored_optimum_needs_no_more_work(FlowMethod method)
    {
        var network = Transport(20);
        var solver = Solver(network, method);
        var first = solver.Solve();
        var (state, busy) = (solver.SaveState(), FlowProof.Arcs(network).First(arc => first.Flow(arc) > 0));
        network.SetBounds(busy, 0, 0);
        solver.Solve();

        network.SetBounds(busy, 0, double.PositiveInfinity);
        solver.RestoreState(state);
        var again = solver.Solve();

        Assert.Equal((first.Objective, 0), (again.Objective, again.Statistics.Pivots));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_empty_network_costs_nothing(FlowMethod method) =>
        Assert.Equal(0, Solver(new FlowNetwork(), method).Solve().Objective);

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_solve_that_runs_out_of_time_holds_no_answer(FlowMethod method)
    {
        var result = new FlowSolver(Transport(5), new() { Method = method, TimeLimit = TimeSpan.Zero }).Solve();
        Assert.Equal(SolveStatus.TimeLimit, result.Status);
        Assert.Throws<InvalidOperationException>(() => result.Objective);
        Assert.Throws<InvalidOperationException>(() => result.Flow(new(0)));
        Assert.Throws<InvalidOperationException>(() => result.CutExcess);
    }

    [Fact]
    public void A_refused_edit_changes_nothing()
    {
        var network = new FlowNetwork(2);
        var arc = network.AddArc(new(0), new(1), cost: 3, upper: 5);
        Assert.ThrowsAny<ArgumentException>(() => network.SetBounds(arc, 2, 1));
        Assert.ThrowsAny<ArgumentException>(() => network.SetBounds(arc, double.NegativeInfinity, 1));
        Assert.ThrowsAny<ArgumentException>(() => network.SetCost(arc, double.NaN));
        Assert.ThrowsAny<ArgumentException>(() => network.SetCost(new(1), 1));
        Assert.ThrowsAny<ArgumentException>(() => network.AddArc(new(0), new(2), 1));
        Assert.ThrowsAny<ArgumentException>(() => network.AddNode(1e200));
        Assert.Equal((2, 1), (network.NodeCount, network.ArcCount));
        Assert.Equal((3, 0, 5), (network.GetCost(arc), network.GetLower(arc), network.GetUpper(arc)));
    }

    private static FlowSolver Solver(FlowNetwork network, FlowMethod method) =>
        new(network, new() { Method = method, TimeLimit = TimeSpan.FromSeconds(20) });

    private static FlowNetwork Transport(int side)
    {
        var (network, random) = (new FlowNetwork(), new Random(side));
        Node[] Nodes(int supply) => [.. Enumerable.Range(0, side).Select(_ => network.AddNode(supply))];
        var (sources, sinks) = (Nodes(5), Nodes(-5));
        foreach (var source in sources)
        {
            foreach (var sink in sinks)
                network.AddArc(source, sink, random.Next(1000));
        }
        return network;
    }
}
