namespace Boxstep.Tests;

public class OptimalityCheckTests
{
    private const double Inf = double.PositiveInfinity;

    [Theory]
    [InlineData(1, true)]
    [InlineData(1e9, false)]
    public void A_violation_is_worth_the_dearest_cost_that_might_mend_it(double penalty, bool passes)
    {
        var check = Spending(10);
        check.AddValue(penalty, value: 0, lower: 0, upper: Inf);
        check.AddViolation(1e-8, size: 10, price: 0, largestEntry: 1);
        Assert.Equal(passes, check.Passes(1e-6));
        Assert.True(check.PassesAtItsDuals(1e-6));
    }

    [Fact]
    public void A_violation_beyond_the_tolerance_fails_however_little_it_is_worth()
    {
        var check = new OptimalityCheck(unit: 1, reach: 10, feasibility: 1e-7);
        check.AddViolation(1e-6, size: 10, price: 0, largestEntry: 1);
        Assert.False(check.IsFeasible);
    }

    [Fact]
    public void A_value_has_to_lie_within_its_bounds_exactly()
    {
        var check = Spending(10);
        check.AddValue(cost: 0, value: -1e-300, lower: 0, upper: 1);
        Assert.False(check.Passes(1));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(1e6, false)]
    [InlineData(Inf, false)]
    public void A_wrong_sign_is_weighed_by_how_far_its_variable_can_move(double upper, bool passes)
    {
        var check = Spending(10);
        check.AddReducedCost(-1e-9, value: 0, lower: 0, upper, rounding: 1e-15);
        Assert.Equal(passes, check.Passes(1e-6));
    }

    [Theory]
    [InlineData(10 - 9e-6, true)]
    [InlineData(10 - 2e-5, false)]
    [InlineData(10 + 2e-5, false)]
    public void A_bound_may_neither_fall_short_of_the_objective_nor_pass_it(double bound, bool passes)
    {
        var check = Spending(10);
        check.AddBound(bound);
        Assert.Equal(passes, check.Passes(1e-6));
    }

    [Fact]
    public void A_compensated_sum_keeps_what_doubles_lose()
    {
        var sum = new CompensatedSum(1e20);
        sum.AddProduct(1 + Math.ScaleB(1, -30), 1 - Math.ScaleB(1, -30));
        sum.Add(-1e20);
        Assert.Equal(1, sum.Value);

        var product = default(CompensatedSum);
        product.AddProduct(1 + Math.ScaleB(1, -30), 1 - Math.ScaleB(1, -30));
        Assert.Equal(-Math.ScaleB(1, -60), product.Minus(1));
    }

    [Fact]
    public void Neither_penalties_nor_residue_sway_the_scale_of_the_costs()
    {
        Assert.Equal(4, CostScale.Typical([0, 6e-17, 6e-17, 4, 5, 7, 1e9, 1e30]));
        Assert.Equal(1, CostScale.Unit([4, 5, 1e9]));
        Assert.Equal(Math.ScaleB(1, -30), CostScale.Unit([1e-9, 2e-9, 1]));
    }

    [Theory]
    [InlineData(6e-17, 1, 1, true)]
    [InlineData(6e-17, 1e-15, 1, false)]
    [InlineData(6e-17, 1, 1e-15, false)]
    [InlineData(1e-9, 1e9, 1e9, false)]
    public void Residue_is_tiny_in_itself_in_its_row_and_in_its_column(
        double entry, double largestInRow, double largestInColumn, bool isResidue) =>
        Assert.Equal(isResidue, Residue.Is(entry, largestInRow, largestInColumn));

    private static OptimalityCheck Spending(double amount)
    {
        var check = new OptimalityCheck(unit: 1, reach: amount, feasibility: 1e-7);
        check.AddValue(cost: 1, amount, lower: 0, upper: Inf);
        return check;
    }
}
