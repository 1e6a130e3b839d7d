namespace Boxstep.Tests;

public class MaxFlowSolverTests
{
    private const double Infinity = double.PositiveInfinity;

    [SeededProperty(MaxTest = 1500)]
    public void The_flow_and_the_cut_prove_each_other_through_any_edits(Seed seed)
    {
        var random = seed.NewRandom();
        var network = new FlowNetwork(random.Next(2, 30));
        var unit = random.GetItems([1, 1, 0.1, Math.PI * 1e-9, 1e7 / 3], 1)[0];
        var huge = random.GetItems([0, 0, 1e12, 1e30, Infinity], 1)[0];
        for (var arcs = random.Next(5 * network.NodeCount); arcs > 0; arcs--)
            AddArc();
        var solver = new MaxFlowSolver(network, new Node(0), new Node(1));
        for (var round = 0; round < 8; round++)
        {
            Check(solver, solver.Solve());
            for (var edits = random.Next(4); edits > 0 && network.ArcCount > 0; edits--)
                network.SetBounds(new Arc(random.Next(network.ArcCount)), Lower(), Capacity());
            if (random.Next(8) == 0)
                AddArc();
            if (random.Next(8) == 0 && (AnyNode(), AnyNode()) is var (source, sink) && source != sink)
                solver.SetTerminals(source, sink);
        }

        Node AnyNode() => new(random.Next(network.NodeCount));
        double Capacity() => random.Next(5) == 0 ? huge : unit * random.Next(9);
        double Lower() => random.Next(6) == 0 ? -Math.Min(1e30, Capacity()) : 0;
        void AddArc() => network.AddArc(AnyNode(), AnyNode(), random.Next(9), Lower(), Capacity());
    }

    [Fact]
    public void New_capacities_in_the_cut_cost_a_part_of_a_solve_from_scratch()
    {
        var (random, network) = (new Random(1), Grid(side: 60));
        var solver = new MaxFlowSolver(network, new Node(0), new Node(1));
        var (cold, warm) = (solver.Solve().Statistics.Pivots, 0L);
        for (var round = 0; round < 20; round++)
        {
            foreach (var arc in random.GetItems([.. solver.Solve().CutArcs], 2))
                network.SetUpper(arc, random.Next(1000));
            var result = solver.Solve();
            Check(solver, result);
            Assert.True(result.Statistics.WarmStart);
            warm += result.Statistics.Pivots;
        }

        Assert.InRange(warm / 20, 1, cold / 4);
        Assert.Equal(0, solver.Solve().Statistics.Pivots);
    }

    [Fact]
    public void A_stopped_solve_is_taken_up()
    {
        var solver = new MaxFlowSolver(Grid(side: 120), new Node(0), new Node(1));
        using var stop = new CancellationTokenSource();
        var stopped = solver.Solve(new Listener<PivotProgress>(_ => stop.Cancel()), stop.Token);

        Assert.Equal((SolveStatus.Canceled, false), (stopped.Status, stopped.HasSolution));
        Assert.Throws<InvalidOperationException>(() => stopped.Objective);
        Assert.True(stopped.Statistics.Pivots > 0);
        var result = solver.Solve();
        Assert.True(result.Statistics.WarmStart);
        Check(solver, result);
    }

    [Fact]
    public void Misuse_is_refused_and_leaves_the_solver_usable()
    {
        var network = new FlowNetwork();
        var (source, sink) = (network.AddNode(), network.AddNode());
        var arc = network.AddArc(source, sink, 0, lower: 1, upper: 5);
        Assert.Throws<ArgumentException>(() => new MaxFlowSolver(network, sink, sink));
        var solver = new MaxFlowSolver(network, source, sink);
        Assert.Contains("exclude a flow of 0", Assert.Throws<InvalidOperationException>(() => solver.Solve()).Message);
        network.SetLower(arc, 0);
        Assert.Equal(5, solver.Solve().Objective);
    }

    private static FlowNetwork Grid(int side)
    {
        var (random, network) = (new Random(2), new FlowNetwork(2 + side * side));
        for (var row = 0; row < side; row++)
        {
            network.AddArc(new Node(0), Cell(row, 0), 0, upper: 1e4);
            network.AddArc(Cell(row, side - 1), new Node(1), 0, upper: 1e4);
            for (var k = 1; k < side; k++)
            {
                network.AddArc(Cell(row, k - 1), Cell(row, k), 0, -random.Next(1000), random.Next(1000));
                network.AddArc(Cell(k - 1, row), Cell(k, row), 0, -random.Next(1000), random.Next(1000));
            }
        }

        return network;

        Node Cell(int row, int column) => new(2 + row * side + column);
    }

    private static void Check(MaxFlowSolver solver, MaxFlowResult result)
    {
        var network = solver.Network;
        if (result.Status == SolveStatus.Unbounded)
        {
            var path = result.UnlimitedPath;
            Assert.All(path, arc => Assert.Equal(Infinity, network.GetUpper(arc)));
            Assert.Equal(
                path.Select(network.GetTail).Append(solver.Sink), path.Select(network.GetHead).Prepend(solver.Source));
            return;
        }

        Assert.Equal(SolveStatus.Optimal, result.Status);
        var (inflows, capacity) = (new Rational[network.NodeCount], 0.0);
        Array.Fill(inflows, 0.0);
        foreach (var arc in FlowProof.Arcs(network))
        {
            var (tail, head) = (network.GetTail(arc), network.GetHead(arc));
            Assert.InRange(result.Flow(arc), network.GetLower(arc), network.GetUpper(arc));
            inflows[tail.Index] -= result.Flow(arc);
            inflows[head.Index] += result.Flow(arc);
            if (result.IsOnSourceSide(tail) != result.IsOnSourceSide(head))
                capacity += result.IsOnSourceSide(tail) ? network.GetUpper(arc) : -network.GetLower(arc);
        }

        Assert.True(result.SourceSide.Contains(solver.Source) && !result.IsOnSourceSide(solver.Sink));
        Assert.Equal(capacity, result.Objective, 1e-12 * capacity);
        Assert.Equal(capacity, result.CutArcs.Sum(arc => Math.Abs(result.Flow(arc))), 1e-8 * capacity);
        for (var node = 0; node < inflows.Length; node++)
        {
            var due = node == solver.Sink.Index ? capacity : node == solver.Source.Index ? -capacity : 0;
            Assert.Equal(due, inflows[node].ToDouble(), 2e-9 * capacity);
        }
    }
}
