using BenchmarkDotNet.Attributes;

namespace Boxstep.Bench;

/// <summary>
/// One tree of shortest paths on a square grid, which is much like a road network, from changing origins.
/// </summary>
public class ShortestPathsBenchmarks
{
    private ShortestPaths paths = null!;
    private double[] lengths = [];
    private int origin;

    [Params(1000, 10_000)]
    public int Nodes { get; set; }

    [GlobalSetup]
    public void Build()
    {
        var (side, random) = ((int)Math.Sqrt(Nodes), new Random(1));
        var arcs = (from tail in Enumerable.Range(0, Nodes)
                    from head in new[] { tail - side, tail - 1, tail + 1, tail + side }
                    where head >= 0 && head < Nodes && Math.Abs(head % side - tail % side) <= 1
                    select (tail, head)).ToArray();
        paths = new(new Digraph(Nodes, [.. arcs.Select(arc => arc.tail)], [.. arcs.Select(arc => arc.head)]));
        lengths = Array.ConvertAll(arcs, _ => 0.1 + random.NextDouble());
    }

    [Benchmark]
    public bool Search() => paths.Search(origin = (origin + 337) % Nodes, lengths);
}
