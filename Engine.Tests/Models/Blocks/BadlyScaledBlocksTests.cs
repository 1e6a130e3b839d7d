namespace Boxstep.Tests;

/// <summary>
/// Feasible programs whose entries span many decades. Their optima were found in rational arithmetic.
/// </summary>
public class BadlyScaledBlocksTests
{
    [Theory]
    [InlineData(6823, 8, 440.5906735)] // On the dense tableau, a row of large entries has a dual of -6e-10.
    [InlineData(2099, 10, 9963.782222)] // The same on the sparse simplex.
    [InlineData(48032, 8, 149.9765658)] // A block seems infeasible, but for an entry that passes for noise.
    public void The_bound_holds(int seed, int decades, double optimum)
    {
        var result = Solve(new Random(seed), decades);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.InRange(result.Bound, optimum * (1 - 2e-6), optimum * (1 + 5e-7));
    }

    [Theory]
    [InlineData(6934)]
    [InlineData(50693)]
    public void The_blocks_tolerances_do_not_add_up_to_a_proof_of_infeasibility(int seed) =>
        Assert.Contains(Solve(new Random(seed), 8).Status, new[] { SolveStatus.Optimal, SolveStatus.Stalled });

    private static DantzigWolfeResult Solve(Random random, double decades)
    {
        var (program, blocks, width) = (new LinearProgram(), random.Next(2, 5), random.Next(4, 8));
        var (unit, isBoxed) = (Math.Pow(10, random.Next(5)), random.Next(2) == 0);
        double[] plan = [.. new double[blocks * width].Select(_ => unit * random.NextDouble() * random.Next(3))];
        Variable[] x = [.. plan.Select(value => program.AddVariable(
            random.NextDouble(), 0, isBoxed ? value + unit * random.NextDouble() : double.PositiveInfinity))];
        for (var first = 0; first < x.Length; first += width)
        {
            for (var rows = random.Next(1, 4); rows > 0; rows--)
                AddRow(first..(first + width));
        }
        Constraint[] coupling = [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => AddRow(..))];
        return new DantzigWolfeSolver(program, coupling).Solve();

        Constraint AddRow(Range columns)
        {
            double[] entries = [.. x[columns].Select(
                _ => random.Next(-1, 2) * Math.Pow(10, decades * (random.NextDouble() - 0.5)))];
            entries[0] += entries.All(entry => entry == 0) ? 1 : 0;
            var (side, kind) = (entries.Zip(plan[columns], (a, b) => a * b).Sum(), random.Next(3));
            var slack = random.Next(2) * random.NextDouble() * 0.1 * Math.Abs(side);
            var (lower, upper) = kind switch
            {
                0 => (side, side),
                1 => (double.NegativeInfinity, side + slack),
                _ => (side - slack, double.PositiveInfinity),
            };
            return program.AddConstraint(lower, upper, x[columns], entries);
        }
    }
}
