namespace Boxstep.Tests;

public class ReadmeExamples
{
    [Fact]
    public void A_depot_is_placed_by_an_oracle_of_ones_own()
    {
        var driver = new BoxstepDriver(new TotalDistance([[0, 0], [4, 1], [9, 7]]));
        var result = driver.Minimize();   // Point is (4, 1), and Value = Bound = 16

        Assert.Equal([4, 1], result.Point.Select(y => Math.Round(y, 9)));
        Assert.Equal(16, result.Value, 1e-9);
        Assert.Equal(16, result.Bound, 1e-9);
    }

    // The total distance, along a street grid, from a depot at y to its customers.
    sealed class TotalDistance(double[][] customers) : IOracle
    {
        public int Dimension => 2;

        public int ComponentCount => customers.Length;

        public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
        {
            var (east, north) = (point[0] - customers[subproblem][0], point[1] - customers[subproblem][1]);
            cuts.AddSupport(subproblem, Math.Abs(east) + Math.Abs(north), [Math.Sign(east), Math.Sign(north)]);
        }
    }
}
