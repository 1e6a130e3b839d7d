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
}
