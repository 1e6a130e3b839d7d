using BenchmarkDotNet.Attributes;

namespace Boxstep.Bench;

/// <summary>
/// How time and memory grow with the scenarios, on one thread. Depots are stocked now, and ship to markets once the
/// demands are known. With 4 markets, a few bases solve nearly all scenarios; with 24, few scenarios share one.
/// </summary>
public class TwoStageBenchmarks
{
    private const int Depots = 6;
    private const int DemandLevels = 50;

    private TwoStageProblem problem = null!;

    [Params(4, 24)]
    public int Markets { get; set; }

    [Params(200, 2_000, 20_000)]
    public int Scenarios { get; set; }

    [GlobalSetup]
    public void Build()
    {
        var random = new Random(1973);
        var program = new LinearProgram();
        Variable[] stocks =
            [.. Enumerable.Range(0, Depots).Select(_ => program.AddVariable(cost: 4 + random.NextDouble()))];
        var supplies =
            Array.ConvertAll(stocks, stock => program.AddConstraint(double.NegativeInfinity, 0, [stock], [-1]));
        var demands = new List<Scenario[]>();
        for (var market = 0; market < Markets; market++)
        {
            var (demand, mean) = (program.AddConstraint(0, 0), random.Next(20, 100));
            program.AddVariable(cost: 25, 0, double.PositiveInfinity, [demand], [1]);
            foreach (var supply in supplies)
                program.AddVariable(1 + 9 * random.NextDouble(), 0, double.PositiveInfinity, [supply, demand], [1, 1]);
            demands.Add([.. Enumerable.Range(0, DemandLevels).Select(_ => 2 * mean * random.NextDouble())
                .Select(level => new Scenario(1.0 / DemandLevels).SetBounds(demand, level, level))]);
        }
        problem = new TwoStageProblem(program, stocks, demands).Sample(Scenarios, seed: 1);
    }

    [Benchmark]
    public double Solve()
    {
        var result = new TwoStageSolver(problem, new BoxstepOptions { Threads = 1 }).Solve();
        return result.Status == SolveStatus.Optimal
            ? result.Objective
            : throw new InvalidOperationException($"{result.Status}");
    }
}
