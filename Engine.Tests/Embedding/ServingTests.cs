using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Boxstep.Tests;

public class ServingTests
{
    private static readonly JsonSerializerOptions Chosen = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter() },
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static TheoryData<string> Solvers => [.. EverySolver.Pivoting, .. EverySolver.Driven];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_result_is_json_with_the_names_and_values_of_its_properties_whatever_its_status(string name)
    {
        var solve = EverySolver.Of(name)(new BoxstepOptions());
        CheckJson(solve(token: new CancellationToken(canceled: true)).Result);
        CheckJson(solve().Result);
    }

    [SeededProperty]
    public void So_are_infeasible_and_unbounded_results(Seed seed)
    {
        var random = seed.NewRandom();
        var ((program, coupling), network) = (BlockPrograms.Any(random), new RandomNetworks(random).Network(8));
        var (simplex, pairs) = (new SimplexSolver(program), new AssignmentProblem(2, 2));
        pairs.SetCost(0, 0, 1);
        pairs.SetCost(1, random.Next(2), 1);
        var pipe = new FlowNetwork(2);
        pipe.AddArc(new Node(0), new Node(1), 0, upper: random.Next(2) == 0 ? 3 : double.PositiveInfinity);
        object[] results =
        [
            new MipSolver(RandomMip(random)).Solve(), simplex.Solve(), simplex.FindConflict(),
            simplex.FindRepair(_ => random.Next(2) == 0 ? 1 : 1 / 0.0),
            new DantzigWolfeSolver(program, coupling).Solve(), new FlowSolver(network).Solve(),
            new ConstrainedFlowSolver(new(network)).Solve(), new AssignmentSolver(pairs).Solve(),
            new MaxFlowSolver(pipe, new Node(0), new Node(1)).Solve(),
            new ContinuousKnapsack().Solve([1], [1], budget: random.Next(-1, 2), new double[1]),
        ];
        Assert.All(results, CheckJson);
    }

    [Fact]
    public void The_options_of_the_serializer_are_followed()
    {
        var result = new DantzigWolfeSolver(LpFile.Read(Samples.PathOf("overbooked.lp")), []).Solve();
        Assert.StartsWith(
            """{"status":"Infeasible","hasSolution":false,"bound":"-Infinity",""",
            JsonSerializer.Serialize<ModelResult>(result, Chosen));
        Assert.StartsWith(
            """{"Status":2,"HasSolution":false,"Objective":null,"Bound":null,""", JsonSerializer.Serialize(result));
        Assert.Contains("\"Gap\":null", JsonSerializer.Serialize(new ModelProgress { Bound = 1 / 0.0 }));
        Assert.Throws<NotSupportedException>(() => JsonSerializer.Deserialize<FlowResult>("{}"));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_solve_is_one_activity_with_its_outcome(string name)
    {
        var (solve, stopped) = (EverySolver.Of(name)(new BoxstepOptions()), new ConcurrentBag<Activity>());
        using var request = new Activity("request").Start();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Boxstep.Engine",
            Sample = (ref creation) => creation.Parent.TraceId == request.TraceId
                ? ActivitySamplingResult.AllData
                : ActivitySamplingResult.None,
            ActivityStopped = stopped.Add,
        };
        ActivitySource.AddActivityListener(listener);
        var outcome = solve();

        var activity = Assert.Single(stopped, each => each.TraceId == request.TraceId);
        Assert.Equal("Optimal", activity.GetTagItem("boxstep.status"));
        Assert.Equal(outcome.Objective, activity.GetTagItem("boxstep.objective"));
    }

    [Fact]
    public async Task An_asynchronous_solve_gives_the_same_result_and_a_cancelled_one_is_a_status()
    {
        var canceled = new CancellationToken(canceled: true);
        var (program, coupling) = BlockPrograms.Plants(new Random(1), plants: 5, resources: 2);
        var (simplex, blocks) = (new SimplexSolver(program), new DantzigWolfeSolver(program, coupling));
        var flow = new FlowSolver(EverySolver.Transport(new Random(1), 5));
        var most = new MaxFlowSolver(flow.Network, new Node(0), new Node(9));
        SolveStatus[] stops =
        [
            (await simplex.SolveAsync(canceled)).Status, (await blocks.SolveAsync(canceled)).Status,
            (await flow.SolveAsync(canceled)).Status, (await most.SolveAsync(canceled)).Status,
            (await new AssignmentSolver(new(1, 1)).SolveAsync(canceled)).Status, blocks.Solve(canceled).Status,
            (await new MipSolver(program).SolveAsync(canceled)).Status,
        ];
        Assert.All(stops, stop => Assert.Equal(SolveStatus.Canceled, stop));

        var (whole, first) = (await simplex.SolveAsync(), await blocks.SolveAsync());
        Assert.Equal(whole.Objective, first.Objective, 1e-6 * Math.Abs(whole.Objective));
        Assert.Equal(new FlowSolver(flow.Network).Solve().Objective, (await flow.SolveAsync()).Objective);
        Assert.Equal(7, (await most.SolveAsync()).Objective);
        Assert.Equal((false, true), (first.Statistics.WarmStart, blocks.Solve().Statistics.WarmStart));
        Assert.NotEqual(default, first.Statistics.Elapsed);
    }

    [Fact]
    public async Task A_search_writes_the_callers_own_solution()
    {
        var stopped = await BranchAndBound.SearchAsync(new OneLeaf(), 0, cancellationToken: new(canceled: true));
        var found = await BranchAndBound.SearchAsync(new OneLeaf(), 0);
        CheckJson(stopped);
        Assert.Contains("""Solution":[4,2],""", JsonSerializer.Serialize(found));
    }

    [Fact]
    public void The_simplex_reports_its_pivots_and_outlives_a_listener_that_throws()
    {
        var program = RandomPrograms.Solvable(new Random(1), 250, 350);
        var reports = new List<long>();
        var result = new SimplexSolver(program)
            .Solve(null, new Listener<PivotProgress>(p => reports.Add(p.Pivots)), default);
        Assert.Equal(reports.Order(), reports);
        Assert.Equal((100, result.Statistics.Pivots), (reports[0], reports[^1]));

        var solver = new SimplexSolver(program);
        Assert.Throws<TimeoutException>(
            () => solver.Solve(null, new Listener<PivotProgress>(_ => throw new TimeoutException()), default));
        Certificates.CheckSameOutcome(result, solver.Solve());
    }

    [Fact]
    public void A_flow_reports_its_pivots()
    {
        var (reports, network) = (new List<long>(), new FlowNetwork(4000));
        var random = new Random(1);
        for (var arc = 0; arc < 30_000; arc++)
            network.AddArc(new(random.Next(4000)), new(random.Next(4000)), random.Next(-50, 50), 0, random.Next(99));
        var result = new FlowSolver(network)
            .Solve(null, new Listener<PivotProgress>(p => reports.Add(p.Pivots)), default);
        Assert.InRange(reports[0], 1, result.Statistics.Pivots - 1);
        Assert.Equal(result.Statistics.Pivots, reports[^1]);
    }

    private static LinearProgram RandomMip(Random random)
    {
        var program = ConflictProofs.SmallProgram(random);
        program.SetInteger(program.Variables.First(), true);
        return program;
    }

    /// <summary>Each public property is there, with its number or flag, or with null if reading it throws.</summary>
    private static void CheckJson(object result)
    {
        var json = JsonSerializer.SerializeToElement(result);
        var properties = result.GetType().GetProperties().ExceptBy(["HasPotentials"], property => property.Name)
            .Where(property => (result, property.Name) is not (DantzigWolfeResult, "Prices"));
        foreach (var property in properties)
        {
            var written = json.GetProperty(property.Name);
            if (property.PropertyType.IsByRefLike)
                continue;
            object value = null;
            _ = Record.Exception(() => value = property.GetValue(result));
            if (value is null || (value is double number && !double.IsFinite(number)))
                Assert.Equal(JsonValueKind.Null, written.ValueKind);
            else if (value is not (IEnumerable<Node> or IEnumerable<Arc>))
                Assert.True(JsonElement.DeepEquals(JsonSerializer.SerializeToElement(value), written), property.Name);
        }
    }

    private sealed class OneLeaf : INodeEvaluator<int, int[]>
    {
        public NodeOutcome<int> Evaluate(int node, Incumbent<int[]> incumbent, CancellationToken cancellationToken)
        {
            incumbent.Offer([4, 2], 6);
            return new(6);
        }
    }
}
