namespace Boxstep.Tests;

public class BlockProgramTests
{
    [Theory]
    [InlineData(-5e-9, SolveStatus.Optimal)]
    [InlineData(-1e-6, SolveStatus.Unbounded)]
    public void A_ray_counts_only_if_it_is_steeper_than_rounding(double cost, SolveStatus status)
    {
        var lp = new LinearProgram();
        lp.AddConstraint(lp.AddVariable(cost) >= 1);
        var structure = new BlockStructure(lp, []);
        var (block, coupling) = (new BlockProgram(structure, 0), new BlockCoupling(structure, 0, Precision.Ordinary));
        coupling.SetPrices([], costWeight: 1);

        block.Solve(coupling, Precision.Ordinary, default);

        Assert.Equal(status, block.Status);
    }
}
