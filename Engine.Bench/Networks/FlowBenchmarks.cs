using BenchmarkDotNet.Attributes;

namespace Boxstep.Bench;

/// <summary>A cold solve. What it allocates is the whole memory of the network, its solver and its result.</summary>
public class FlowColdBenchmarks
{
    private readonly FlowNetwork network = FlowInstances.Network(2000, 16_000);

    [Params(FlowMethod.NetworkSimplex, FlowMethod.OutOfKilter)]
    public FlowMethod Method { get; set; }

    [Benchmark]
    public FlowResult Solve() => new FlowSolver(network.Clone(), new() { Method = Method }).Solve();
}

/// <summary>
/// The claim that ends section 3: a solve of the same network after a small change costs far less than a cold one, and
/// after a large change about as much.
/// </summary>
public class FlowResolveBenchmarks
{
    private readonly FlowNetwork network = FlowInstances.Network(2000, 16_000);
    private readonly Random random = new(1);
    private (Arc Arc, double Flow)[] busy = [];
    private double[] costs = [];
    private FlowSolver solver = null!;
    private FlowResult result = null!;

    [Params(FlowMethod.NetworkSimplex, FlowMethod.OutOfKilter)]
    public FlowMethod Method { get; set; }

    /// <summary>How many arcs that carry flow are changed, each by up to a fifth.</summary>
    [Params(1, 20, 400)]
    public int Arcs { get; set; }

    [GlobalSetup]
    public void SolveOnce()
    {
        busy = FlowInstances.BusyArcs(network, random)[..Arcs];
        costs = Array.ConvertAll(busy, entry => network.GetCost(entry.Arc));
        solver = new FlowSolver(network, new() { Method = Method });
        result = solver.Solve();
    }

    [Benchmark]
    public FlowResult Costs()
    {
        for (var k = 0; k < Arcs; k++)
            network.SetCost(busy[k].Arc, Nudged(costs[k]));
        return solver.Solve(result);
    }

    [Benchmark]
    public FlowResult Capacities()
    {
        foreach (var (arc, flow) in busy)
            network.SetBounds(arc, 0, Nudged(flow));
        return solver.Solve(result);
    }

    private double Nudged(double value) => Math.Round(value * (0.8 + 0.4 * random.NextDouble()));
}
