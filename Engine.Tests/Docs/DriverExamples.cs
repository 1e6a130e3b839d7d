namespace Boxstep.Tests;

public class DriverExamples
{
    [Fact]
    public async Task A_run_awaits_its_subproblems()
    {
        var driver = new BoxstepDriver(dimension: 1);
        var run = driver.Begin(Sense.Maximize);
        while (run.MoveNext())
        {
            var y = run.Point.Span[0];
            var (value, slope) = await Task.Run(() => (Math.Min(2 * y, 9 - y), y < 3 ? 2.0 : -1.0));
            run.Cuts.AddSupport(0, value, [slope]);
        }
        var best = run.Result.Point[0];   // 3

        Assert.Equal(3, best, 1e-9);
    }

    [Fact]
    public void A_new_row_raises_the_bound()
    {
        var driver = new BoxstepDriver(new Plant());
        driver.Problem.SetBounds(0, double.PositiveInfinity);
        driver.Problem.SetLinearTerm([4]);
        var first = driver.Maximize();
        var (product, demand) = (1, 2.0);

        var column = driver.AddCoordinate(
            lower: 0, upper: double.PositiveInfinity, linearTerm: demand, cut => -((double[])cut.Solution!)[product]);
        driver.KeepCuts();
        var tighter = driver.Maximize(start: first.Point);

        Assert.Equal((1, 12, 22), (column, Math.Round(first.Value, 6), Math.Round(tighter.Value, 6)));
    }

    /// <summary>Makes up to 10 each of two products, at 3 and at 5. A product without a price is not made.</summary>
    private sealed class Plant : IOracle
    {
        public int Dimension => 1;

        public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
        {
            double[] made = [point[0] > 3 ? 10 : 0, point is [_, > 5] ? 10 : 0];
            cuts.AddCut(0, 3 * made[0] + 5 * made[1], [.. made.Take(point.Length).Select(amount => -amount)], made);
        }
    }
}
