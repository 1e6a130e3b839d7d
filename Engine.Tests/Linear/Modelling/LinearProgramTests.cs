namespace Boxstep.Tests;

public class LinearProgramTests
{
    private const double Infinity = double.PositiveInfinity;

    private readonly LinearProgram program = new();

    [Fact]
    public void Handles_survive_removals_and_keep_their_order()
    {
        var (a, b, c) = (program.AddVariable(1), program.AddVariable(2, name: "b"), program.AddVariable(3));
        var row = program.AddConstraint(a + 2 * b + 3 * c <= 1);
        program.Remove(b);
        var d = program.AddVariable(4, name: "b");

        Assert.Equal([a, c, d], program.Variables);
        Assert.Equal([(a, 1), (c, 3)], program.GetRow(row).OrderBy(entry => entry.Coefficient));
        Assert.False(program.Contains(b));
        Assert.Contains("removed", Assert.Throws<ArgumentException>(() => program.GetCost(b)).Message);
        Assert.True(program.TryGetVariable("b", out var named) && named == d);
    }

    [Fact]
    public void The_current_item_can_be_removed_during_an_enumeration()
    {
        var variables = Enumerable.Range(0, 6).Select(cost => program.AddVariable(cost)).ToArray();
        foreach (var x in program.Variables.Where(x => program.GetCost(x) != 3))
            program.Remove(x);
        Assert.Equal([variables[3]], program.Variables);
    }

    [Fact]
    public void Adding_during_an_enumeration_is_refused()
    {
        program.AddConstraint(program.AddVariable() <= 1);
        using var variables = program.Variables.GetEnumerator();
        using var constraints = program.Constraints.GetEnumerator();
        Assert.True(variables.MoveNext() && constraints.MoveNext());
        program.AddConstraint(program.AddVariable() <= 1);
        Assert.Throws<InvalidOperationException>(() => variables.MoveNext());
        Assert.Throws<InvalidOperationException>(() => constraints.MoveNext());
    }

    [Fact]
    public void Unnamed_handles_print_as_files_name_them()
    {
        var (_, y) = (program.AddVariable(), program.AddVariable());
        var row = program.AddConstraint(y <= 1);
        var names = new ProgramNames(program);
        Assert.Equal((names[y], names[row]), (y.ToString(), row.ToString()));
    }

    [Fact]
    public void A_part_that_an_expression_uses_again_and_again_is_visited_once()
    {
        var (capital, deposit) = (program.AddVariable(), program.AddVariable());
        LinearExpression balance = capital;
        for (var period = 0; period < 200; period++)
            balance = balance + deposit + 0.05 * balance;
        var row = program.AddConstraint(balance <= 1);
        Assert.Equal(Math.Pow(1.05, 200), program.GetCoefficient(row, capital), 1e-8);
        Assert.Equal((Math.Pow(1.05, 200) - 1) / 0.05, program.GetCoefficient(row, deposit), 1e-7);
    }

    [Fact]
    public void A_relation_gathers_variables_on_the_left_and_constants_on_the_right()
    {
        var (x, y) = (program.AddVariable(), program.AddVariable());
        (double, double, double, double) Added(LinearRelation relation)
        {
            var row = program.AddConstraint(relation);
            var (a, b) = (program.GetCoefficient(row, x), program.GetCoefficient(row, y));
            return (program.GetLower(row), a, b, program.GetUpper(row));
        }

        Assert.Equal((-Infinity, 1, -0.5, 3), Added(2 * (x + 1) <= x + y / 2 + 5));
        Assert.Equal((4, 1, 1, Infinity), Added(4 <= x + y));
        Assert.Equal((-Infinity, 1, 0, 4), Added(4 >= x));
        Assert.Equal((0, 1, -1, Infinity), Added(x >= y));
        Assert.Equal((2, 1, 0, 2), Added(x == 2));
        Assert.Equal((3, 0, 1, 3), Added(3 == y));
        Assert.Equal((-1, 0, -1, -1), Added(x + 1 - y - x == 0));
        Assert.Equal((0, -1, 0, 1), Added((1 - x).Between(1, 2)));
        Assert.Equal(11, program.NonzeroCount);
    }

    [Fact]
    public void A_sum_of_very_many_terms_is_built_without_recursion()
    {
        var variables = Enumerable.Range(0, 100_000).Select(_ => program.AddVariable()).ToArray();
        var row = program.AddConstraint(LinearExpression.Sum(variables) <= 1);
        Assert.Equal(variables.Length, program.GetRow(row).Length);
    }

    [Fact]
    public void An_objective_replaces_every_cost()
    {
        var (x, y) = (program.AddVariable(cost: 7), program.AddVariable(cost: 8));
        program.SetObjective(y + y + 5);
        Assert.Equal((0, 2, 5), (program.GetCost(x), program.GetCost(y), program.ObjectiveConstant));
    }

    [Fact]
    public void A_refused_call_changes_nothing()
    {
        var x = program.AddVariable(name: "x");
        var row = program.AddConstraint(x <= 1, "row");
        var stranger = new LinearProgram().AddVariable();
        var revision = program.Revision;
        Action[] calls =
        [
            () => program.AddVariable(cost: double.NaN),
            () => program.AddVariable(lower: Infinity),
            () => program.AddVariable(0, 0, 1, [row], [1], "x"),
            () => program.AddVariable(0, 0, 1, [row], [1, 2]),
            () => program.AddVariable(0, 0, 1, [row, row], [double.MaxValue, double.MaxValue]),
            () => program.AddVariable(0, 0, 1, [row, default], [1, 1]),
            () => program.AddConstraint(x + stranger <= 1),
            () => program.AddConstraint(x <= double.NaN),
            () => program.AddConstraint(x <= 2, "row"),
            () => program.SetUpper(x, -Infinity),
            () => program.SetLower(row, double.NaN),
            () => program.SetCoefficient(row, x, Infinity),
            () => program.SetObjective(x + Infinity),
            () => program.Remove(stranger),
            () => program.Sense = (Sense)2,
        ];

        Assert.All(calls, call => Assert.ThrowsAny<ArgumentException>(call));
        Assert.Equal((revision, 1), (program.Revision, program.NonzeroCount));
    }
}
