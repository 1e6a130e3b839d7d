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
