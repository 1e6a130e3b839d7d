namespace Boxstep.Tests;

public class DimacsFileTests
{
    private const string Sample = """
        c Two ways from 1 to 3.
        p min 3 3
        n 1 2.5
        n 3 -2.5
        u 2 3 0.5
        a 1 2 0 4 1
        a 2 3 1 inf -2e-1
        a 1 3 0 9 7
        r 2 6
        r 1 5
        u 1 1 -3
        f 3 40
        """;

    [Fact]
    public void Every_kind_of_line_is_read_however_the_file_was_saved()
    {
        foreach (var problem in Inputs.Spellings(Sample).Append(Inputs.Text(Sample.ToUpperInvariant()))
            .Select(DimacsFile.Read))
        {
            var (network, arc) = (problem.Network, new Arc(1));
            Assert.Equal((3, 3, 2, 1),
                (network.NodeCount, network.ArcCount, problem.ResourceCount, problem.ChargeCount));
            Assert.Equal([2.5, 0, -2.5], Enumerable.Range(0, 3).Select(node => network.GetSupply(new(node))));
            Assert.Equal((new Node(1), new Node(2)), (network.GetTail(arc), network.GetHead(arc)));
            Assert.Equal((1, double.PositiveInfinity, -0.2),
                (network.GetLower(arc), network.GetUpper(arc), network.GetCost(arc)));
            Assert.Equal((5, 6), (problem.GetLimit(new(0)), problem.GetLimit(new(1))));
            Assert.Equal((-3, 0.5, 40),
                (problem.GetUse(new(0), new(0)), problem.GetUse(new(1), new(2)), problem.GetCharge(new(2))));
        }
    }

    [Theory]
    [InlineData("c nothing", 0, "no line 'p min")]
    [InlineData("a 1 2 0 1 1", 1, "must come first")]
    [InlineData("p sp 2 1", 1, "must be 'min', 'max' or 'asn'")]
    [InlineData("p max 2 0\nn 1 s\nn 2 t", 1, "ReadMaxFlow reads")]
    [InlineData("p max 2 0\nn 1 s", 1, "names a sink")]
    [InlineData("p max 2 0\nn 1 s\nn 2 s", 3, "a second source")]
    [InlineData("p max 2 0\nn 1 s\nn 1 t", 3, "different nodes")]
    [InlineData("p max 2 0\nn 1 5", 2, "'s' for the source")]
    [InlineData("p max 2 1\na 1 2 -1", 2, "negative")]
    [InlineData("p max 2 1\na 1 2 0 5 1", 2, "unexpected '5 1'")]
    [InlineData("p max 2 1\nr 1 5", 2, "only a 'min' problem")]
    [InlineData("p asn 2 1\nn 1\na 2 1 5", 3, "must lead from")]
    [InlineData("p asn 3 1\nn 1\na 1 2 5\nn 2", 4, "must precede")]
    [InlineData("p asn 2 0\nn 1\nn 1", 3, "listed twice")]
    [InlineData("p min 2 0\np min 2 0", 2, "a second 'p'")]
    [InlineData("p min 2 2\na 1 2 0 1 1", 1, "promises 2 arcs, but the file has 1")]
    [InlineData("p min 2 0\na 1 2 0 1 1", 2, "promises only 0")]
    [InlineData("p min 2 1\na 1 3 0 1 1", 2, "the arc's head")]
    [InlineData("p min 2 1\na 1 2 0 -1 1", 2, "write 'inf'")]
    [InlineData("p min 2 1\na 1 2 0 1", 2, "the cost")]
    [InlineData("p min 2 1\na 1 2 0 1 1 1", 2, "unexpected '1'")]
    [InlineData("p min 2 1\na 1 2 0 1 1e200", 2, "at most 1e100")]
    [InlineData("p min 2 0\nn 1 1\nn 1 2", 3, "has a supply already")]
    [InlineData("p min 2 0\nr 2 1", 2, "1 has no 'r' line")]
    [InlineData("p min 2 1\nu 1 1 1\na 1 2 0 1 1", 2, "resource 1 has no 'r' line")]
    [InlineData("p min 2 1\nf 1 -1", 2, "cannot be negative")]
    [InlineData("p min 2 0\nx", 2, "must start with")]
    [InlineData("p min 400000000 0", 1, "far more than")]
    public void A_fault_is_refused_at_its_line(string text, int line, string cause) =>
        Inputs.AssertRefused(source => DimacsFile.Read(source), text, line, cause);

    [SeededProperty(MaxTest = 50)]
    public void A_damaged_file_gives_a_problem_or_a_format_error(Seed seed) =>
        Mutations.Check(seed, Sample, source => DimacsFile.Read(source));

    [SeededProperty(MaxTest = 50)]
    public void So_does_a_damaged_maximum_flow_or_assignment(Seed seed)
    {
        Mutations.Check(seed, File.ReadAllText(Samples.PathOf("mains.max")), source => DimacsFile.ReadMaxFlow(source));
        Mutations.Check(seed, File.ReadAllText(Samples.PathOf("shifts.asn")), source => DimacsFile.Read(source));
    }

    [Fact]
    public void A_maximum_flow_is_read_however_the_file_was_saved()
    {
        var files = Inputs.Spellings(File.ReadAllText(Samples.PathOf("mains.max"))).Select(DimacsFile.ReadMaxFlow);
        Assert.All(
            files, file => Assert.Equal(23, new MaxFlowSolver(file.Network, file.Source, file.Sink).Solve().Objective));
        Inputs.AssertRefused(source => DimacsFile.ReadMaxFlow(source), "p min 2 0", 1, "no 'max' problem");
    }

    [Theory]
    [InlineData("p asn 4 3\nn 1\nn 2\na 1 3 1\na 1 4 5\na 2 3 2", 7)]
    [InlineData("p asn 3 2\nn 1\nn 3\na 1 2 4\na 3 2 3", 3)]
    [InlineData("p asn 3 2\nn 2\na 2 1 -4\na 2 3 -3", -4)]
    public void An_assignment_gives_the_smaller_side_partners(string text, double cost) =>
        Assert.Equal(cost, new FlowSolver(DimacsFile.Read(Inputs.Text(text)).Network).Solve().Objective);
}
