namespace Boxstep.Bench;

/// <summary>
/// Seeded instances of the paper's sizes, whose own data is not published, with the paper's settings.
/// </summary>
internal static class PaperInstances
{
    private const double Inf = double.PositiveInfinity;

    public static int[] MedianCounts => [2, 3, 4, 8, 9, 10, 11, 20, 30];

    /// <summary>Section 7: 250 steps of 40/t, and then boxes with one cut per call.</summary>
    public static BoxstepOptions Hybrid { get; } = new()
    {
        SingleCut = true,
        SubgradientStart = new() { Steps = 250, Schedule = SubgradientSchedule.Harmonic },
    };

    /// <summary>Sections 5 and 6: up to 20 cuts are saved, and there is no line search.</summary>
    private static BoxstepOptions SavedCuts { get; } = new() { CutRetention = CutRetention.FixedPool, PoolSize = 20 };

    public static Experiment Design() => new(
        "Table 1", "network design, 12 nodes and 18 links",
        new() { SingleCut = true, CutRetention = CutRetention.DiscardAll, LineSearch = true },
        [0.1, 0.5, 1, 2, 4, 7, 20, 30, 1000],
        [.. Enumerable.Range(1, 5).Select(seed => Solving(new NetworkDesignProblem(Roads(seed), 0.1)))]);

    public static IEnumerable<Experiment> All() =>
    [
        Design(),
        Flows("Table 2, T1", DecompositionDirection.Resource, fromOptimum: false, [1, 10, 100, 1000, 10_000]),
        Flows("Table 2, T2", DecompositionDirection.Resource, fromOptimum: true, [1, 10, 100, 1000, 10_000]),
        new("Table 3", "142 nodes and 1,551 arcs by price, from the origin", SavedCuts, [10, 30, 100, 300, 1000, Inf],
            [.. Enumerable.Range(1, 5).Select(FlowInstances.LikeTable3)
                .Select(problem => Solving(problem, DecompositionDirection.Price, null))]),
        Flows("Table 4, T1", DecompositionDirection.Price, fromOptimum: false, [1, 10, 100, 1000, 10_000]),
        Flows("Table 4, T2", DecompositionDirection.Price, fromOptimum: true, [1, 10, 100, 1000, 10_000]),
        new("Table 5", "p-median on 33 points, for nine values of p", Hybrid, [0.1, 1, 10, 100],
            [.. MedianCounts.Select(p => Solving(Medians(p)))]),
    ];

    /// <summary>Points on a map of 3,000 by 1,500, with whole distances.</summary>
    public static PMedianProblem Medians(int p, int points = 33, int seed = 1)
    {
        var random = new Random(seed);
        var places = Enumerable.Range(0, points).Select(_ => (X: random.Next(3000), Y: random.Next(1500))).ToList();
        var distances = places.SelectMany(a => places.Select(b => Math.Round(double.Hypot(a.X - b.X, a.Y - b.Y))));
        return new(points, points, [.. distances], p);
    }

    /// <summary>
    /// A one-way ring with six chords, and trips between all pairs that crowd about half of the links.
    /// </summary>
    private static RoadNetwork Roads(int seed)
    {
        var random = new Random(seed);
        RoadLink[] links = [.. Enumerable.Range(0, 18).Select(a => new RoadLink(
            a < 12 ? a : 2 * a % 12, a < 12 ? (a + 1) % 12 : (2 * a + random.Next(3, 10)) % 12,
            Capacity: random.Next(50, 120), Length: random.Next(1, 6), FreeFlowTime: random.Next(2, 9)))];
        Commodity[] trips = [.. Enumerable.Range(0, 144).Where(k => k / 12 != k % 12)
            .Select(k => new Commodity(k / 12, k % 12, random.Next(1, 6)))];
        return new RoadNetwork(12, links, trips);
    }

    private static Experiment Flows(
        string name, DecompositionDirection direction, bool fromOptimum, double[] sizes) => new(
        name,
        $"25 networks of 650 arcs by {direction.ToString().ToLowerInvariant()}, " +
        (fromOptimum ? "from the optimum" : "from a random point"),
        SavedCuts, sizes,
        [.. Enumerable.Range(1, 25).Select(seed =>
        {
            var (problem, random) = (FlowInstances.LikeTable2(seed), new Random(seed));
            var optimum = new ConstrainedFlowSolver(problem) { Direction = direction }.Solve().Point;
            var start = fromOptimum ? optimum : [.. optimum.Select(_ => 1000 * random.NextDouble())];
            return Solving(problem, direction, start);
        })]);

    private static Func<BoxstepOptions, ModelResult> Solving(NetworkDesignProblem problem) =>
        options => new NetworkDesignSolver(problem, options).Solve();

    private static Func<BoxstepOptions, ModelResult> Solving(PMedianProblem problem) =>
        options => new PMedianSolver(problem, options).Solve();

    private static Func<BoxstepOptions, ModelResult> Solving(
        ConstrainedFlowProblem problem, DecompositionDirection direction, IReadOnlyList<double>? start) =>
        options => new ConstrainedFlowSolver(problem, options) { Direction = direction }.Solve(start);
}
