namespace Boxstep.Tests;

public class ExplicitFunctionsExamples
{
    [Fact]
    public void Nearest_point_of_a_disc()
    {
        var program = new ConvexProgram(dimension: 2);
        program.AddTerm((x, slope) =>                      // minimise |x₀ - 3| + |x₁ - 1|
        {
            (slope[0], slope[1]) = (Math.Sign(x[0] - 3), Math.Sign(x[1] - 1));
            return Math.Abs(x[0] - 3) + Math.Abs(x[1] - 1);
        });
        program.AddConstraint((x, slope) =>                // subject to x₀² + x₁² - 1 ≤ 0
        {
            (slope[0], slope[1]) = (2 * x[0], 2 * x[1]);
            return x[0] * x[0] + x[1] * x[1] - 1;
        });
        var result = new ConvexSolver(program).Solve();    // 4 - √2, at (0.707, 0.707)

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(4 - Math.Sqrt(2), result.Objective, 3e-6);
        Assert.All(result.Point, x => Assert.Equal(Math.Sqrt(0.5), x, 2e-3));
    }

    [Fact]
    public void Tangential_approximation()
    {
        static (double Profit, double Price) Plan(double[] margins, double fuel)
        {
            // At the price λ, a product takes max(0, m / λ - 1). This λ uses up the fuel.
            var price = Enumerable.Range(1, margins.Length)
                .Max(n => margins.OrderDescending().Take(n).Sum() / (fuel + n));
            return (margins.Sum(m => m * Math.Log(Math.Max(1, m / price))), price);
        }

        double[][] plants = [[6, 4], [12, 1], [3, 3]];
        var split = new ConvexProgram(plants.Length, Sense.Maximize);
        split.AddRow(0, 9, [1, 1, 1]);
        foreach (var k in Enumerable.Range(0, plants.Length))
        {
            split.SetBounds(k, 0, double.PositiveInfinity);
            split.AddTerm((shares, slope) =>
            {
                (var profit, slope[k]) = Plan(plants[k], shares[k]);
                return profit;
            });
        }
        var best = new ConvexSolver(split).Solve();        // shares of 3, 5 and 1, at which every plant's price is 2

        Assert.Equal(SolveStatus.Optimal, best.Status);
        Assert.Equal(Plan([6, 4, 12, 1, 3, 3], 9).Profit, best.Objective, 4e-5);
        Assert.Equal([3, 5, 1], best.Point.Select(share => Math.Round(share, 1)));
    }
}
