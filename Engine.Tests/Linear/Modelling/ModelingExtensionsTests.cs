using System.Reflection;

namespace Boxstep.Tests;

public class ModelingExtensionsTests
{
    private readonly LinearProgram program = new() { Name = "shop" };
    private readonly Variable x, y;

    public ModelingExtensionsTests() => (x, y) = (program.AddVariable(name: "x"), program.AddVariable(2, upper: 4));

    [Fact]
    public void Sums_of_terms_are_expressions_and_sums_of_numbers_stay_numbers()
    {
        (Variable Made, double Hours, short Count)[] items = [(x, 2, 1), (y, -1.5, 2), (x, 1, 3)];
        Assert.Equal("3 x - 1.5 x2", $"{items.Sum(item => item.Hours * item.Made)}");
        Assert.Equal("2 x + x2", $"{items.Sum(item => item.Made)}");
        Assert.Equal("x + x2", $"{program.Variables.Sum()}");
        Assert.Equal("x2 + 1", $"{new[] { x + 1, y - x }.Sum()}");
        Assert.Equal("0", $"{Array.Empty<Variable>().Sum()}");
        Assert.IsType<double>(items.Sum(item => item.Hours));
        Assert.IsType<int>(items.Sum(item => item.Count));
    }

    [Fact]
    public void A_long_sum_allocates_in_proportion_to_its_terms()
    {
        Assert.InRange(Allocated(100_000), 0, 20 * Allocated(10_000));

        long Allocated(int count)
        {
            Variable[] many = [.. Enumerable.Range(0, count).Select(_ => program.AddVariable())];
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(count, program.GetRow(program.AddConstraint(many.Sum(term => 2 * term) <= 1)).Length);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void A_decimal_stands_wherever_a_double_does()
    {
        object[] withDecimals =
        [
            1.5m * x, x * 1.5m, x / 4m, x + 1m, 1m + x, x - 1m, 1m - x, x <= 2m, 2m <= x, x >= 2m, 2m >= x, x == 2m,
            2m == x, x.Between(1m, 2m), 1.5m * (x + y), (x + y) * 1.5m, (x + y) / 4m, x + y + 1m, 1m + (x + y),
            x + y - 1m, 1m - (x + y), x + y <= 2m, 2m <= x + y, x + y >= 2m, 2m >= x + y, x + y == 2m, 2m == x + y,
            (x + y).Between(1m, 2m),
        ];
        object[] withDoubles =
        [
            1.5 * x, x * 1.5, x / 4, x + 1, 1 + x, x - 1, 1 - x, x <= 2, 2 <= x, x >= 2, 2 >= x, x == 2,
            2 == x, x.Between(1, 2), 1.5 * (x + y), (x + y) * 1.5, (x + y) / 4, x + y + 1, 1 + (x + y),
            x + y - 1, 1 - (x + y), x + y <= 2, 2 <= x + y, x + y >= 2, 2 >= x + y, x + y == 2, 2 == x + y,
            (x + y).Between(1, 2),
        ];
        Assert.Equal(withDoubles.Select(each => $"{each}"), withDecimals.Select(each => $"{each}"));
    }

    [Fact]
    public void A_comparison_of_handles_as_a_constraint_is_an_error_that_says_what_to_write()
    {
        var refusal = typeof(ModelingExtensions).GetMethod("AddConstraint").GetCustomAttribute<ObsoleteAttribute>();
        Assert.True(refusal.IsError);
        Assert.Contains("x - y == 0", refusal.Message);
    }

    [Fact]
    public void Things_print_as_what_they_are()
    {
        var row = program.AddConstraint((2 * x - y + 1).Between(2, 5), "mix");
        Assert.Equal(
            ["-x + 3", "x - x2 >= -1", "x = 2"], new object[] { 3 - x, x + 1 >= y, x == 2 }.Select(e => $"{e}"));
        Assert.Equal(("mix", "mix: 1 <= 2 x - x2 <= 4"), ($"{row}", row.Definition));
        Assert.Equal(
            "shop: 2 variables, 1 constraint\nMinimize 2 x2\n  mix: 1 <= 2 x - x2 <= 4\n  x >= 0\n  0 <= x2 <= 4",
            program.ToString());
        Assert.Equal("Optimal, objective 0", $"{new SimplexSolver(program).Solve()}");
        program.AddVariable(-1, name: "free lunch");
        Assert.Equal("Unbounded along free lunch", $"{new SimplexSolver(program).Solve()}");
        Assert.EndsWith("+ 88 more terms", $"{Enumerable.Range(0, 100).Sum(_ => program.AddVariable())}");
    }

    [Fact]
    public void A_result_gives_expressions_and_slacks_as_they_were_solved()
    {
        var (floor, range) = (program.AddConstraint(y >= 3), program.AddConstraint((x + y).Between(1, 9)));
        program.SetCost(x, 1);
        var (whole, split) = (new SimplexSolver(program).Solve(), new DantzigWolfeSolver(program, [range]).Solve());
        program.SetBounds(range, -50, 50);
        Assert.Equal((7, 0, 2), (whole.Value(2 * y - x + 1), whole.Slack(floor), whole.Slack(range)));
        Assert.Equal((7, 0, 2), (split.Value(2 * y - x + 1), split.Slack(floor), split.Slack(range)));
    }

    [Fact]
    public void An_error_names_the_variable_or_the_constraint()
    {
        var row = program.AddConstraint(x <= 1, "oven");
        (Action Call, string Words)[] misuses =
        [
            (() => program.SetCost(x, double.NaN), "cost of the variable 'x'"),
            (() => program.SetObjective(double.NaN * x), "cost of the variable 'x'"),
            (() => program.SetUpper(row, double.NaN), "upper bound of the constraint 'oven'"),
            (() => program.AddVariable(lower: double.NaN, name: "z"), "lower bound of the variable 'z'"),
            (() => program.AddConstraint(y + x / 0.0 <= 1, "mix"), "the variable 'x' in the constraint 'mix'"),
            (() => program.SetCoefficient(row, y, double.NaN), "the variable 'x2' in the constraint 'oven'"),
            (() => new LinearProgram().AddConstraint(x <= 1), "'x' is not of this linear program"),
        ];
        Assert.All(misuses, use => Assert.Contains(use.Words, Assert.ThrowsAny<ArgumentException>(use.Call).Message));
    }
}
