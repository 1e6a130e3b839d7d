namespace Boxstep.Tests;

public class SparseBlockTests
{
    [Theory]
    [InlineData(-5e-9, SolveStatus.Optimal)]
    [InlineData(-1e-6, SolveStatus.Unbounded)]
    public void A_ray_counts_only_if_it_is_steeper_than_rounding(double cost, SolveStatus status)
    {
        var block = new SparseBlock(new PackedColumns([0, 1], [0], [1]), rowCount: 1);
        block.SetBounds(0, 0, double.PositiveInfinity);
        block.SetBounds(1, 1, double.PositiveInfinity);

        Assert.Equal(status, block.Minimize([cost], default));
    }
}
