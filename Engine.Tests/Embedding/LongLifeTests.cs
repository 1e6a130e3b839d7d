namespace Boxstep.Tests;

/// <summary>These weigh the whole heap, so no other test runs beside them.</summary>
[CollectionDefinition(nameof(LongLifeTests), DisableParallelization = true)]
[Collection(nameof(LongLifeTests))]
public class LongLifeTests
{
    private const int Rounds = 100_000;

    [Theory]
    [InlineData(FlowMethod.NetworkSimplex)]
    [InlineData(FlowMethod.OutOfKilter)]
    public void A_flow_solver_stays_small_and_right(FlowMethod method)
    {
        var random = new Random(1);
        var network = EverySolver.Transport(random, 6);
        var solver = new FlowSolver(network, new() { Method = method });
        var (arcs, result) = (FlowProof.Arcs(network).ToArray(), solver.Solve());
        AssertFlat(round =>
        {
            network.SetCost(arcs[random.Next(arcs.Length)], 0.1 * random.Next(500));
            network.SetBounds(arcs[random.Next(arcs.Length)], 0, 0.1 * random.Next(70));
            solver.Solve(result);
            if (round % 100 == 0)
                FlowProof.Check(network, result, flowUnit: 0.1, costUnit: 0.1);
        });
    }

    [Fact]
    public void A_simplex_solver_stays_small_and_right()
    {
        var random = new Random(1);
        var program = RandomPrograms.Solvable(random, 8, 12);
        var solver = new SimplexSolver(program);
        var (variables, result) = (program.Variables.ToArray(), solver.Solve());
        var row = program.AddConstraint(-9, 9);
        AssertFlat(round =>
        {
            program.SetCost(variables[random.Next(variables.Length)], random.Next(-9, 10));
            program.Remove(row);
            row = program.AddConstraint(-9, 9, [variables[random.Next(variables.Length)]], [1 + random.NextDouble()]);
            solver.Solve(result);
            if (round % 100 == 0)
                Certificates.Check(program, result);
        });
    }

    [Fact]
    public void A_driver_that_keeps_its_cuts_stays_small_and_right()
    {
        // The greatest c·y - y² is c²/4. The peak never comes back to a place, so new cuts are wanted to the end.
        var driver = new BoxstepDriver(new EverySolver.Paraboloid(dimension: 1), new() { Threads = 1 });
        var (start, cuts) = ((IReadOnlyList<double>)[0], 0L);
        AssertFlat(round =>
        {
            var slope = 2 + round / 1000.0;
            driver.Problem.SetLinearTerm(0, slope);
            driver.KeepCuts();
            var result = driver.Maximize(start);
            (start, cuts) = (result.Point, cuts + result.Statistics.Cuts);
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Assert.Equal(slope * slope / 4, result.Value, 1e-6 * slope * slope);
        });
        Assert.True(cuts > 1000);
    }

    [Fact]
    public void A_multiflow_solver_stays_small_and_right()
    {
        var random = new Random(1);
        var problem = new MultiflowProblem(new(2, [0, 0], [1, 1]), [1, 3], [4, 99], [new(0, 1, 1), new(0, 1, 1)]);
        var solver = new MultiflowSolver(problem, new() { Threads = 1 });
        AssertFlat(_ =>
        {
            problem.SetDemand(random.Next(2), 5 * random.NextDouble());
            problem.SetCapacity(0, 9 * random.NextDouble());
            AssertTwoRoutes(problem.Commodities.Sum(trip => trip.Demand), problem.Capacities[0], solver.Solve());
        });
    }

    [Fact]
    public void A_Dantzig_Wolfe_solver_stays_small_and_right()
    {
        var (random, program) = (new Random(1), new LinearProgram());
        Variable[] cheap = [program.AddVariable(cost: 1), program.AddVariable(cost: 1)];
        var demands = Array.ConvertAll(cheap, flow => program.AddConstraint(flow + program.AddVariable(cost: 3) >= 1));
        var capacity = program.AddConstraint(cheap[0] + cheap[1] <= 4);
        var solver = new DantzigWolfeSolver(program, [capacity], new() { Threads = 1 });
        AssertFlat(_ =>
        {
            program.SetLower(demands[random.Next(2)], 5 * random.NextDouble());
            program.SetUpper(capacity, 9 * random.NextDouble());
            AssertTwoRoutes(demands.Sum(program.GetLower), program.GetUpper(capacity), solver.Solve());
        });
    }

    [Fact]
    public void A_constrained_flow_solver_stays_small_and_right()
    {
        var (random, network) = (new Random(1), new FlowNetwork());
        var (from, to, problem) = (network.AddNode(6), network.AddNode(-6), new ConstrainedFlowProblem(network));
        var fuel = problem.AddResource(4);
        problem.SetUse(fuel, network.AddArc(from, to, cost: 1), 1);
        network.AddArc(from, to, cost: 3);
        var solver = new ConstrainedFlowSolver(problem, new() { Threads = 1 });
        AssertFlat(_ =>
        {
            problem.SetLimit(fuel, 9 * random.NextDouble());
            AssertTwoRoutes(6, problem.GetLimit(fuel), solver.Solve());
        });
    }

    /// <summary>A unit costs 1 up to the capacity, and 3 beyond it.</summary>
    private static void AssertTwoRoutes(double demand, double capacity, ModelResult result)
    {
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(demand + 2 * Math.Max(0, demand - capacity), result.Objective, 1e-4);
    }

    /// <summary>After the first tenth of the rounds, the heap grows by less than two bytes a round.</summary>
    private static void AssertFlat(Action<int> editAndSolve)
    {
        var before = 0L;
        for (var round = 0; round < Rounds; round++)
        {
            if (round == Rounds / 10)
                before = GC.GetTotalMemory(forceFullCollection: true);
            editAndSolve(round);
        }
        Assert.InRange(GC.GetTotalMemory(forceFullCollection: true) - before, long.MinValue, 2 * Rounds);
        GC.KeepAlive(editAndSolve);
    }
}
