namespace Boxstep.Tests;

/// <summary>A problem for each public solver, behind one signature. All solvers of a problem share its model.</summary>
internal static class EverySolver
{
    public delegate Outcome Solve(IProgress<ModelProgress> progress = null, CancellationToken token = default);

    /// <summary>The solvers that take no token, since a call is one pass over its input.</summary>
    public static string[] Passes => ["shortest paths", "knapsack"];

    public static string[] Pivoting => ["simplex", "network simplex", "out-of-kilter"];

    /// <summary>The solvers that report progress and use threads.</summary>
    public static string[] Driven =>
    [
        "driver", "convex", "Dantzig-Wolfe", "two-stage", "p-median", "integer p-median", "constrained flow",
        "fixed charges", "multiflow", "design", "traffic",
    ];

    /// <summary>Builds the model, and returns a function that makes a new solver of it.</summary>
    public static Func<BoxstepOptions, Solve> Of(string name)
    {
        var random = new Random(1);
        return name switch
        {
            "shortest paths" => Paths(Roads(random)),
            "knapsack" => Knapsack(Draw(random, 5000), Draw(random, 5000)),
            "simplex" => Simplex(RandomPrograms.Solvable(random, 60, 90)),
            "network simplex" => Flow(Transport(random, 30), FlowMethod.NetworkSimplex),
            "out-of-kilter" => Flow(Transport(random, 30), FlowMethod.OutOfKilter),
            "driver" => Driver(new Paraboloid(dimension: 8)),
            "convex" => Convex(ClassicalProblems.Named("Rosen-Suzuki with constraints").Program),
            "Dantzig-Wolfe" => DantzigWolfe(BlockPrograms.Plants(random, plants: 30, resources: 4)),
            "two-stage" => TwoStage(Bakery(random)),
            "p-median" or "integer p-median" => PMedian(new(40, 40, Draw(random, 1600), 5), name != "p-median"),
            "constrained flow" or "fixed charges" => ConstrainedFlow(random, name == "fixed charges"),
            "multiflow" => Multiflow(Roads(random)),
            "design" => Design(new(Roads(random), budgetShare: 0.1)),
            "traffic" => Traffic(Roads(random)),
            "many plants" => DantzigWolfe(BlockPrograms.Plants(random, plants: 600, resources: 4)),
            "many scenarios" => TwoStage(Bakery(random, days: 4000)),
            "city design" => Design(new(Roads(random, side: 14), budgetShare: 0.1)),
            "city traffic" => Traffic(Roads(random, side: 14)),
            _ => throw new ArgumentException(name),
        };
    }

    private static Func<BoxstepOptions, Solve> Paths(RoadNetwork roads) => _ =>
    {
        var (paths, lengths) = (new ShortestPaths(roads.Graph), roads.Links.Select(link => link.Length).ToArray());
        return (_, _) =>
        {
            paths.Search(origin: 0, lengths, targets: [9]);
            return new(SolveStatus.Optimal, paths.Distances[9], []);
        };
    };

    private static Func<BoxstepOptions, Solve> Knapsack(double[] profits, double[] weights) => _ =>
    {
        var knapsack = new ContinuousKnapsack();
        return (_, _) =>
        {
            var amounts = new double[profits.Length];
            return new(SolveStatus.Optimal, knapsack.Solve(profits, weights, 900, amounts).Objective, amounts);
        };
    };

    private static Func<BoxstepOptions, Solve> Simplex(LinearProgram program) => options => Wrap(
        new SimplexSolver(program, new() { TimeLimit = options.TimeLimit }), (solver, _, token) => solver.Solve(token),
        result => result.Status, result => [result.Objective, .. program.Variables.Select(result.Value)]);

    private static Func<BoxstepOptions, Solve> Flow(FlowNetwork network, FlowMethod method) => options => Wrap(
        new FlowSolver(network, new() { Method = method, TimeLimit = options.TimeLimit }),
        (solver, _, token) => solver.Solve(token),
        result => result.Status, result => [result.Objective, .. FlowProof.Arcs(network).Select(result.Flow)]);

    private static Func<BoxstepOptions, Solve> Driver(Paraboloid oracle) => options =>
    {
        var driver = new BoxstepDriver(oracle, options);
        driver.Problem.SetLinearTerm(Draw(new Random(2), oracle.Dimension));
        return Wrap(
            driver, (solver, progress, token) => solver.Maximize(null, ProgressRelay.OfPrimal(progress), token),
            result => result.Status, result => [result.Value, result.Bound, .. result.Point]);
    };

    private static Func<BoxstepOptions, Solve> Convex(ConvexProgram program) => options => Wrap(
        new ConvexSolver(program, options), (solver, progress, token) => solver.Solve(null, progress, token),
        result => result.Status, result => [result.Objective, result.Bound, .. result.Point]);

    private static Func<BoxstepOptions, Solve> DantzigWolfe((LinearProgram Program, Constraint[] Coupling) model) =>
        options => Wrap(
            new DantzigWolfeSolver(model.Program, model.Coupling, options),
            (solver, progress, token) => solver.Solve(null, progress, token),
            result => result.Status, result => [result.Objective, .. model.Program.Variables.Select(result.Value)]);

    private static Func<BoxstepOptions, Solve> TwoStage(TwoStageProblem problem) => options => Wrap(
        new TwoStageSolver(problem, options), (solver, progress, token) => solver.Solve(null, progress, token),
        result => result.Status, result => [result.Objective, result.Bound, .. result.FirstStage]);

    private static Func<BoxstepOptions, Solve> PMedian(PMedianProblem problem, bool isInteger) => options => Wrap(
        new PMedianSolver(problem, options),
        (solver, progress, token) =>
            isInteger ? solver.SolveInteger(null, progress, token) : solver.Solve(null, progress, token),
        result => result.Status, result => [result.Objective, result.Bound, .. result.Prices]);

    private static Func<BoxstepOptions, Solve> ConstrainedFlow(Random random, bool hasCharges)
    {
        var network = Transport(random, 8);
        var problem = new ConstrainedFlowProblem(network);
        var resources = new[] { problem.AddResource(limit: 110), problem.AddResource(limit: 110) };
        foreach (var arc in FlowProof.Arcs(network))
        {
            problem.SetUse(resources[random.Next(2)], arc, random.Next(1, 9));
            if (hasCharges && random.Next(4) == 0)
                problem.SetCharge(arc, random.Next(20, 90));
        }
        return options => Wrap(
            new ConstrainedFlowSolver(problem, options),
            (solver, progress, token) => solver.Solve(null, progress, token),
            result => result.Status, result => [result.Objective, .. FlowProof.Arcs(network).Select(result.Flow)]);
    }

    private static Func<BoxstepOptions, Solve> Multiflow(RoadNetwork roads)
    {
        var problem = new MultiflowProblem(
            roads.Graph, [.. roads.Links.Select(link => link.Length)], [.. roads.Links.Select(link => link.Capacity)],
            [.. roads.Trips]);
        return options => Routing(new MultiflowSolver(problem, options).Solve);
    }

    private static Func<BoxstepOptions, Solve> Design(NetworkDesignProblem problem) =>
        options => Routing(new NetworkDesignSolver(problem, options).Solve);

    private static Func<BoxstepOptions, Solve> Traffic(RoadNetwork roads) =>
        options => Routing(new TrafficSolver(roads, options).Solve);

    private static Solve Routing(Func<double[], IProgress<ModelProgress>, CancellationToken, RoutingResult> method) =>
        Wrap(
            method, (solve, progress, token) => solve(null, progress, token),
            result => result.Status, result => [result.Objective, result.Bound, .. result.Flows]);

    /// <summary>The first of the numbers is the objective.</summary>
    private static Solve Wrap<TSolver, TResult>(
        TSolver solver, Func<TSolver, IProgress<ModelProgress>, CancellationToken, TResult> solve,
        Func<TResult, SolveStatus> status, Func<TResult, double[]> numbers) => (progress, token) =>
    {
        var result = solve(solver, progress, token);
        double[] all = status(result) == SolveStatus.Optimal ? numbers(result) : [double.NaN];
        return new(status(result), all[0], all) { Result = result };
    };

    private static double[] Draw(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => 1 + 9 * random.NextDouble())];

    /// <summary>So many plants, each of which can supply each of as many markets.</summary>
    public static FlowNetwork Transport(Random random, int size)
    {
        var network = new FlowNetwork();
        Node[] nodes = [.. Enumerable.Range(0, 2 * size).Select(i => network.AddNode(i < size ? 10 : -10))];
        for (var k = 0; k < size * size; k++)
            network.AddArc(nodes[k / size], nodes[size + k % size], cost: random.Next(1, 50), upper: 7);
        return network;
    }

    /// <summary>A square grid on a torus, with two-way roads and three trips from each node.</summary>
    private static RoadNetwork Roads(Random random, int side = 5)
    {
        var nodes = side * side;
        var links =
            from node in Enumerable.Range(0, nodes)
            from step in new[] { 1, nodes - 1, side, nodes - side }
            let length = random.Next(1, 9)
            select new RoadLink(node, (node + step) % nodes, Capacity: 2 * side - 1, length, FreeFlowTime: length);
        var trips = Enumerable.Range(0, 3 * nodes).Select(k => new Commodity(k % nodes, random.Next(nodes), 2));
        return new(nodes, [.. links], [.. trips]);
    }

    private static TwoStageProblem Bakery(Random random, int days = 200)
    {
        var program = new LinearProgram(Sense.Maximize);
        Variable[] baked = [.. Draw(random, 4).Select(cost => program.AddVariable(-cost))];
        Variable[] sold = [.. baked.Select(_ => program.AddVariable(12))];
        foreach (var (made, bought) in baked.Zip(sold))
            program.AddConstraint(bought <= made);
        Scenario Day(int _) =>
            sold.Aggregate(new Scenario(1.0 / days), (day, x) => day.SetUpper(x, random.Next(99)));
        return new(program, baked, [.. Enumerable.Range(0, days).Select(Day)]);
    }

    public sealed record Outcome(SolveStatus Status, double Objective, double[] Numbers)
    {
        public object Result { get; init; }
    }

    /// <summary>v(y) = -Σ yᵢ², with a component for each coordinate.</summary>
    public sealed class Paraboloid(int dimension) : IOracle
    {
        public int Dimension => dimension;

        public int ComponentCount => dimension;

        public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
        {
            var y = point[subproblem];
            cuts.AddSupport(subproblem, -y * y, [subproblem], [-2 * y]);
        }
    }
}
