using BenchmarkDotNet.Attributes;

namespace Boxstep.Bench;

/// <summary>A continuous knapsack with room for about half its items.</summary>
public class KnapsackBenchmarks
{
    private readonly ContinuousKnapsack knapsack = new();
    private double[] profits = [], weights = [], amounts = [];

    [Params(10_000, 100_000)]
    public int Items { get; set; }

    [GlobalSetup]
    public void Build()
    {
        var random = new Random(1);
        double[] Draw() => [.. Enumerable.Range(0, Items).Select(_ => random.NextDouble())];
        (profits, weights, amounts) = (Draw(), Draw(), new double[Items]);
    }

    [Benchmark]
    public double Solve() => knapsack.Solve(profits, weights, Items / 5.0, amounts).Objective;
}
