namespace Boxstep.Tests;

public class ContinuousKnapsackTests
{
    [SeededProperty(MaxTest = 3000)]
    public void The_price_proves_the_optimum(Seed seed)
    {
        var (p, w, l, u, budget) = RandomKnapsack(seed.NewRandom());
        var x = new double[p.Length];
        var items = Enumerable.Range(0, p.Length).ToArray();

        var result = new ContinuousKnapsack().Solve(p, w, l, u, budget, x);

        // The Lagrangian is convex and piecewise linear, so its least value is at zero or at a ratio.
        double Lagrangian(double price) => price * budget + items.Sum(i =>
            (p[i] - price * w[i]) is var gain && Math.Abs(gain) < 1e-12 ? 0 : gain * (gain > 0 ? u[i] : l[i]));
        var best = items.Select(i => p[i] / w[i]).Where(r => r > 0 && double.IsFinite(r)).Append(0).Min(Lagrangian);
        var lightest = items.Sum(i => w[i] * (w[i] < 0 ? u[i] : l[i]));
        Assert.Equal(lightest > budget + 1e-9 ? SolveStatus.Infeasible
            : double.IsInfinity(best) ? SolveStatus.Unbounded : SolveStatus.Optimal, result.Status);
        if (result.Status != SolveStatus.Optimal)
        {
            Assert.Throws<InvalidOperationException>(() => result.Objective);
            return;
        }
        Assert.All(items, i => Assert.InRange(x[i], l[i], u[i]));
        Assert.True(items.Sum(i => w[i] * x[i]) <= budget + 1e-9);
        Assert.True(items.Count(i => l[i] < x[i] && x[i] < u[i]) <= 1);
        Assert.Equal(items.Sum(i => p[i] * x[i]), result.Objective, 1e-9);
        Assert.Equal(best, result.Objective, 1e-9);
        Assert.True(result.Price >= 0);
        Assert.Equal(best, Lagrangian(result.Price), 1e-9);
    }

    [SeededProperty(MaxTest = 300)]
    public void The_linear_program_agrees(Seed seed)
    {
        var (p, w, l, u, budget) = RandomKnapsack(seed.NewRandom());
        var program = new LinearProgram(Sense.Maximize);
        Variable[] items = [.. p.Select((profit, i) => program.AddVariable(profit, l[i], u[i]))];
        program.AddConstraint(double.NegativeInfinity, budget, items, w);
        var expected = new SimplexSolver(program).Solve();

        var result = new ContinuousKnapsack().Solve(p, w, l, u, budget, new double[p.Length]);

        Assert.Equal(expected.Status, result.Status);
        if (expected.Status == SolveStatus.Optimal)
            Assert.Equal(expected.Objective, result.Objective, 1e-7);
    }

    [Fact]
    public void Bad_items_are_refused_before_anything_is_written()
    {
        var (knapsack, amounts) = (new ContinuousKnapsack(), new[] { 7.0, 7.0 });
        Assert.Throws<ArgumentException>(() => knapsack.Solve([1, double.NaN], [1, 1], 1, amounts));
        Assert.Throws<ArgumentException>(() => knapsack.Solve([1, 1], [1], 1, amounts));
        Assert.Throws<ArgumentException>(() => knapsack.Solve([1, 1], [1, 1], [0, 2], [1, 1], 1, amounts));
        Assert.Equal([7.0, 7.0], amounts);
    }

    private static (double[], double[], double[], double[], double) RandomKnapsack(Random random)
    {
        var (count, unit, endless) = (random.Next(25), random.Next(2) == 0 ? 1 : 0.1, random.Next(3) == 0);
        double[] Draw(int least, int most) =>
            [.. Enumerable.Range(0, count).Select(_ => unit * random.Next(least, most))];
        var lower = Draw(-2, 3);
        var upper = lower.Select(l => endless && random.Next(6) == 0 ? double.PositiveInfinity : l + random.Next(4));
        return (Draw(-4, 8), Draw(-3, 8), lower, upper.ToArray(), unit * random.Next(-10, 40));
    }
}
