using Boxstep.Cli;

namespace Boxstep.Tests;

public class ChangeScriptTests
{
    private const string Script = """
        # What if?
        cost x 2.5
        BOUNDS "mill a" -inf 4  # closed
        row cut 1 inf x 1 "mill a" -2
        column z -1 0 9 cut 3 r 4
        range cut 0 0
        solve

        """;

    [Fact]
    public void Names_become_indices_however_the_script_was_saved()
    {
        foreach (var changes in Inputs.Spellings(Script).Select(source => ForProgram(source).Changes))
        {
            Assert.Equal(
                [
                    (ChangeKind.Cost, 0, 2.5, 0, 0), (ChangeKind.Bounds, 1, 0, double.NegativeInfinity, 4),
                    (ChangeKind.Row, 1, 0, 1, double.PositiveInfinity), (ChangeKind.Column, 2, -1, 0, 9),
                    (ChangeKind.Range, 1, 0, 0, 0), (ChangeKind.Solve, 0, 0, 0, 0),
                ],
                changes.Select(change => (change.Kind, change.Target, change.Value, change.Lower, change.Upper)));
            Assert.Equal([(1, 3), (0, 4)], changes[3].Indices.Zip(changes[3].Coefficients));
        }
    }

    [Theory]
    [InlineData("cost y 1", "there is no column 'y'")]
    [InlineData("cost x inf", "must be finite")]
    [InlineData("cost x 1 2", "unexpected '2'")]
    [InlineData("bounds x inf inf", "cannot be inf")]
    [InlineData("column x 0 0 1", "there is a column 'x' already")]
    [InlineData("row s 0 1 x 1 x 2", "listed twice")]
    [InlineData("row s 0 1 x", "the line ends")]
    [InlineData("supply 1 1", "has no 'supply'")]
    [InlineData("3 x 1", "is none of")]
    public void A_fault_is_named_with_its_line(string line, string cause) =>
        Inputs.AssertRefused(source => ForProgram(source), $"solve\n{line}\nsolve", 2, cause);

    [Theory]
    [InlineData("cost 4 1", "from 1 to 3")]
    [InlineData("supply 3 1", "from 1 to 2")]
    [InlineData("range 1 0 1", "a network takes only")]
    public void A_network_counts_its_arcs_and_nodes_from_one(string line, string cause) => Inputs.AssertRefused(
        source => ChangeScript.ForNetwork(source, nodes: 2, arcs: 3), $"cost 3 1\nsupply 2 1\n{line}", 3, cause);

    [Fact]
    public void Changes_that_no_solve_follows_are_reported()
    {
        var warnings = new List<string>();
        ForProgram(Inputs.Text("solve\ncost x 1", warnings));
        Assert.StartsWith("test:2: no 'solve' follows", Assert.Single(warnings));
    }

    [SeededProperty(MaxTest = 50)]
    public void A_damaged_script_gives_changes_or_a_format_error(Seed seed)
    {
        Mutations.Check(seed, Script, source => ForProgram(source));
        Mutations.Check(seed, "cost 1 2\nbounds 3 0 inf\nsupply 2 -1", source => ChangeScript.ForNetwork(source, 2, 3));
    }

    private static ChangeScript ForProgram(TextSource source) =>
        ChangeScript.ForProgram(source, ["x", "mill a"], ["r"]);
}
