using BenchmarkDotNet.Attributes;

namespace Boxstep.Bench;

/// <summary>Random points, with one median for every 30 of them.</summary>
public class PMedianBenchmarks
{
    private PMedianProblem problem = null!;

    [Params(300, 900)]
    public int Points { get; set; }

    [GlobalSetup]
    public void Setup() => problem = PaperInstances.Medians(Points / 30, Points);

    [Benchmark]
    public double Relaxation() => new PMedianSolver(problem).Solve().Objective;

    [Benchmark]
    public double WholeSites() => new PMedianSolver(problem).SolveInteger().Objective;
}
