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
        var (program, coupling) = Blocks(new Random(seed), decades);
        var result = new DantzigWolfeSolver(program, coupling).Solve();
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.InRange(result.Bound, optimum * (1 - 2e-6), optimum * (1 + 5e-7));
    }

    [Theory]
    [InlineData(6934, 8)] // The blocks' tolerances add up to what looks like a violation.
    [InlineData(50693, 8)]
    [InlineData(7913, 10)] // A block's ray has a tiny entry that nothing cancels.
    [InlineData(35443, 12)]
    [InlineData(96162, 10)] // The same in a ray of the whole program.
    [InlineData(3278, 12)] // The violation is a rounding error of huge terms.
    public void A_feasible_program_is_not_called_infeasible(int seed, int decades) =>
        AssertNoRay(Blocks(new Random(seed), decades));

    [Fact]
    public void A_feasible_program_whose_ray_nearly_holds_is_not_called_infeasible()
    {
        var (program, coupling) = Blocks(new Random(11010), 10);
        Assert.NotEqual(SolveStatus.Infeasible, new DantzigWolfeSolver(program, coupling).Solve().Status);
    }

    [Theory]
    [InlineData(4799)] // The proposals add up to a direction that leaves a row very slowly.
    [InlineData(5107)]
    [InlineData(38073)]
    public void A_program_with_feasible_duals_is_not_called_unbounded(int seed) =>
        AssertNoRay(Blocks(new Random(seed), 10, hasPricedCosts: true));

    [SeededProperty(MaxTest = 1)]
    public void With_entries_across_eight_decades_under_one_in_a_hundred_stall(Seed seed)
    {
        var random = seed.NewRandom();
        var statuses = Enumerable.Range(0, 1000).Select(k => Blocks(random, 8, hasPricedCosts: k % 2 == 0))
            .Select(blocks => new DantzigWolfeSolver(blocks.Item1, blocks.Item2).Solve().Status).ToList();
        Assert.Empty(statuses.Except([SolveStatus.Optimal, SolveStatus.Stalled]));
        Assert.InRange(statuses.Count(status => status == SolveStatus.Stalled), 0, 9);
    }

    private static void AssertNoRay((LinearProgram Program, Constraint[] Coupling) blocks)
    {
        Assert.Equal(SolveStatus.Optimal, new DantzigWolfeSolver(blocks.Program, blocks.Coupling).Solve().Status);
        Assert.Equal(SolveStatus.Optimal, new SimplexSolver(blocks.Program).Solve().Status);
    }

    private static (LinearProgram, Constraint[]) Blocks(Random random, double decades, bool hasPricedCosts = false)
    {
        var (program, blocks, width) = (new LinearProgram(), random.Next(2, 5), random.Next(4, 8));
        var (unit, isBoxed) = (Math.Pow(10, random.Next(5)), random.Next(2) == 0 && !hasPricedCosts);
        var costs = new PricedCosts(random);
        double[] plan = [.. new double[blocks * width].Select(_ => unit * random.NextDouble() * random.Next(3))];
        Variable[] x = [.. plan.Select(value => program.AddVariable(
            random.NextDouble(), 0, isBoxed ? value + unit * random.NextDouble() : double.PositiveInfinity))];
        for (var first = 0; first < x.Length; first += width)
        {
            for (var rows = random.Next(1, 4); rows > 0; rows--)
                AddRow(first..(first + width));
        }
        Constraint[] coupling = [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => AddRow(..))];
        if (hasPricedCosts)
            costs.Apply(program);
        return (program, coupling);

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
            if (hasPricedCosts)
                costs.Add(x[columns], entries, kind switch { 0 => null, 1 => -1, _ => 1 });
            return program.AddConstraint(lower, upper, x[columns], entries);
        }
    }
}
