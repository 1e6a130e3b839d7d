namespace Boxstep.Tests;

public class WarmStartsExamples
{
    [Fact]
    public void Tomorrow_goes_on_from_today()
    {
        var oracle = new NearEight();

        var driver = new BoxstepDriver(oracle);
        var budget = driver.Problem.AddRow(0, 12, [0, 1], [1, 1]);
        var today = driver.Maximize();

        driver.Problem.SetBounds(budget, 0, 11);
        driver.KeepCuts();
        driver.Options = driver.Options with { InitialBox = 1 };
        var tomorrow = driver.Maximize(start: today.Point);

        Assert.Equal(-8, today.Value, 1e-5);
        Assert.Equal(-12.5, tomorrow.Value, 2e-5);
        Assert.True(tomorrow.Statistics.OracleCalls < today.Statistics.OracleCalls);
    }

    private sealed class NearEight : IOracle
    {
        public int Dimension => 2;

        public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
        {
            var (a, b) = (8 - point[0], 8 - point[1]);
            cuts.AddSupport(0, -a * a - b * b, [2 * a, 2 * b]);
        }
    }
}
