namespace Boxstep.Tests;

public class BoxstepStateTests
{
    [SeededProperty(MaxTest = 150)]
    public void A_solve_goes_on_from_a_snapshot_call_for_call_as_from_its_state_and_keeps_its_solutions(Seed seed)
    {
        var random = seed.NewRandom();
        var oracle = new Planes(
            random, dimension: random.Next(1, 16), components: random.Next(1, 5), random.Next(2) == 0);
        var options = new BoxstepOptions { SingleCut = random.Next(3) == 0, FixedBox = random.Next(4) == 0 ? 3 : null };
        var first = oracle.Driver(options with { OracleCallLimit = random.Next(1, 25) });
        oracle.Solve(first);
        var (state, stream) = (first.SaveState(), new MemoryStream());
        SnapshotFile.Write(state, stream, Encode);
        BoxstepDriver direct = oracle.Driver(options), restarted = oracle.Driver(options);
        direct.RestoreState(state);
        restarted.RestoreState(SnapshotFile.ReadDriverState(new MemoryStream(stream.ToArray()), Decode));
        var (expected, result, cold) =
            (oracle.Solve(direct), oracle.Solve(restarted), oracle.Solve(oracle.Driver(options)));

        Assert.Equal((SolveStatus.Optimal, expected.Statistics), (result.Status, result.Statistics));
        Assert.Equal(expected.Point, result.Point);
        Assert.Equal(cold.Value, result.Value, 2e-6 * Math.Max(1, Math.Abs(cold.Value)));
        Assert.All(
            result.WeightedCuts, part => Assert.Equal(oracle.ConstantOf((int)part.Cut.Solution), part.Cut.Constant));
    }

    [Theory]
    [InlineData(6)]
    [InlineData(40)]
    public void A_restart_from_a_state_that_a_listener_saved_loses_few_calls(int dimension)
    {
        var (oracle, states) = (new Planes(new Random(1), dimension, 1, isConvex: false), new List<BoxstepState>());
        var driver = oracle.Driver(new());
        var whole = driver.Maximize(progress: new Listener<BoxstepProgress>(_ => states.Add(driver.SaveState())));
        var restarted = oracle.Driver(new());
        restarted.RestoreState(states[3 * states.Count / 4]);

        Assert.Equal(oracle.Driver(new()).Maximize().Statistics, whole.Statistics);
        Assert.InRange(restarted.Maximize().Statistics.OracleCalls, 1, whole.Statistics.OracleCalls / 2);
    }

    [Fact]
    public async Task Misuse_is_refused()
    {
        var driver = Example();
        Assert.Throws<InvalidOperationException>(driver.SaveState);
        Assert.Equal(SolveStatus.Optimal, (await driver.MinimizeAsync()).Status);
        var (state, stream) = (driver.SaveState(), new MemoryStream());
        Assert.Throws<ArgumentException>(() => new BoxstepDriver(dimension: 3).RestoreState(state));
        Assert.Throws<ArgumentException>(() => SnapshotFile.Write(state, stream));
        Assert.Equal(0, stream.Length);
        SnapshotFile.Write(state, stream, Encode);
        Assert.Throws<ArgumentException>(() => SnapshotFile.ReadDriverState(new MemoryStream(stream.ToArray())));

        driver.RestoreState(state);
        driver.KeepCuts(_ => false);
        Assert.Equal(state.Point, driver.SaveState().Point);
        Assert.Equal(0, driver.SaveState().CutCount);
    }

    /// <summary>The driver of the stored snapshot, which is minimised.</summary>
    internal static BoxstepDriver Example() =>
        new Planes(new Random(1), 2, 2, isConvex: true).Driver(new() { SingleCut = true });

    internal static byte[] Encode(object plane) => BitConverter.GetBytes((int)plane);

    internal static object Decode(byte[] bytes) => BitConverter.ToInt32(bytes);

    /// <summary>Each component is the least, or the greatest, of many planes. A cut's solution is its plane.</summary>
    private sealed class Planes(Random random, int dimension, int components, bool isConvex) : IOracle
    {
        private const int Count = 200;

        private readonly double[][] planes = [.. Enumerable.Range(0, Count * components)
            .Select(_ => Enumerable.Range(0, dimension + 1).Select(_ => random.Next(-99, 100) / 7.0).ToArray())];

        public int Dimension => dimension;

        public int ComponentCount => components;

        public double ConstantOf(int plane) => planes[plane][^1];

        public BoxstepDriver Driver(BoxstepOptions options)
        {
            var driver = new BoxstepDriver(this, options);
            for (var i = 0; i < dimension; i++)
                driver.Problem.SetBounds(i, -20, 20);
            return driver;
        }

        public BoxstepResult Solve(BoxstepDriver driver) => isConvex ? driver.Minimize() : driver.Maximize();

        public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
        {
            double[] y = [.. point, 1];
            var plane = Enumerable.Range(subproblem * Count, Count)
                .MinBy(k => (isConvex ? -1 : 1) * planes[k].Zip(y, (a, b) => a * b).Sum());
            cuts.AddCut(subproblem, ConstantOf(plane), planes[plane].AsSpan(..^1), plane);
        }
    }
}
