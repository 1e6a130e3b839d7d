using BenchmarkDotNet.Attributes;

namespace Boxstep.Bench;

/// <summary>
/// Section 5's order of magnitude: the same search with every node in a small box at its parent's point, and with every
/// node started afresh in an infinite box. The network re-optimises in both.
/// </summary>
public class FixedChargeBenchmarks
{
    private readonly ConstrainedFlowProblem problem =
        FlowInstances.Constrained(500, 4000, 3, 5, shared: false, charges: 25);

    [Params(DecompositionDirection.Price, DecompositionDirection.Resource)]
    public DecompositionDirection Direction { get; set; }

    [Benchmark(Baseline = true)]
    public double WarmBoxes() => Solve(new(problem) { Direction = Direction });

    [Benchmark]
    public double ColdInfiniteBoxes() =>
        Solve(new(problem, new() { FixedBox = double.PositiveInfinity }) { Direction = Direction, WarmNodes = false });

    private static double Solve(ConstrainedFlowSolver solver) =>
        solver.Solve() is { Status: SolveStatus.Optimal } result
            ? result.Objective
            : throw new InvalidOperationException("The search did not reach the optimum.");
}
