namespace Boxstep.Tests;

public class ProgramRoundTripTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly string[] AwkwardNames =
    [
        null, "", " ", "a b", "a_b", "x1", "c1", "COST", "cost", "RHS", "BOUND", "ENDATA", "end", "st", "free", "inf",
        "NaN", "1", "2e", ".5", "*", "$x", "'MARKER'", "a:b", "x<=y", "x[1]", "back\\slash", "two\nlines", "Zürich",
        "c1~upper", "subject", "to", new string('n', 300), new string('n', 301), "~const", "~empty", "name", "_name",
        "int", "RANGE", "MARKER", "-", new string('é', 100),
    ];

    [SeededProperty(MaxTest = 300)]
    public void What_is_written_reads_back_as_the_same_program(Seed seed)
    {
        var random = seed.NewRandom();
        var lp = RandomProgram(random, () => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-12, 12)));
        AssertSame(lp, Reread(output => LpFile.Write(lp, output)), rangeError: 0);
        AssertSame(lp, Reread(output => MpsFile.Write(lp, output)), rangeError: 3e-16);
    }

    [SeededProperty(MaxTest = 300)]
    public void Short_numbers_survive_the_fixed_layout(Seed seed)
    {
        var random = seed.NewRandom();
        var lp = RandomProgram(random, () => random.Next(-4000, 4000) / 8.0);
        AssertSame(lp, Reread(output => MpsFile.Write(lp, output, MpsLayout.Fixed)), rangeError: 0);
    }

    [Fact]
    public void The_fixed_layout_keeps_to_its_columns()
    {
        var lp = new LinearProgram();
        lp.AddVariable(-1e-7 / 3, name: "a very long name");
        var output = new StringWriter();
        MpsFile.Write(lp, output, MpsLayout.Fixed);
        Assert.Contains("    a very l  COST      -3.33333E-08" + output.NewLine, output.ToString());
    }

    [Fact]
    public void Legal_names_are_kept_and_crossed_bounds_stay_infeasible()
    {
        var lp = new LinearProgram();
        lp.AddConstraint(5, 3, [lp.AddVariable(name: "x(1)")], [1], "row");
        Assert.Equal(ProgramText.Of(lp), ProgramText.Of(Reread(output => LpFile.Write(lp, output))));
        Assert.Equal(
            ["row: 1 x(1) in [5, inf]", "row_1: 1 x(1) in [-inf, 3]"],
            ProgramText.Of(Reread(output => MpsFile.Write(lp, output)))[1..]);
    }

    [Theory]
    [InlineData("mixed.mps")]
    [InlineData("mixed.lp")]
    public void Integer_variables_are_marked_and_keep_their_bounds(string name)
    {
        var lp = new LinearProgram();
        lp.AddInteger(1, name: "n");
        lp.AddBinary(2, name: "b");
        lp.AddVariable(3, name: "x");
        using var folder = new ScratchFolder();
        ProgramFile.Write(lp, folder.PathOf(name));

        var warnings = new List<string>();
        var read = ProgramFile.Read(new TextSource(folder.PathOf(name)) { OnWarning = warnings.Add });
        Assert.Equal(ProgramText.Of(lp), ProgramText.Of(read));
        Assert.Equal([true, true, false], read.Variables.Select(read.IsInteger));
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_set_has_a_name_that_no_row_or_column_has()
    {
        var lp = new LinearProgram();
        lp.AddConstraint(1, 2, [lp.AddVariable(upper: 3, name: "BOUND")], [1], "RHS");
        lp.AddVariable(name: "RANGE");
        var output = new StringWriter();
        MpsFile.Write(lp, output);
        var reader = new MpsReader(new TextScanner(Inputs.Text($"{output}")), allowsConditions: true);
        Assert.Equal(ProgramText.Of(lp), ProgramText.Of(reader.Program));
        Assert.All(
            [MpsSection.RightHandSide, MpsSection.Ranges, MpsSection.Bounds],
            section => Assert.Matches(@"_\d$", reader.SetName(section)));
    }

    [Fact]
    public void A_basis_may_name_a_column_as_it_is_written_now_or_as_the_first_release_wrote_it()
    {
        var lp = new LinearProgram();
        lp.AddVariable(upper: 1, name: "name");
        lp.AddVariable(upper: 1, name: $"a {new string('n', 200)}");
        foreach (var (first, second) in new[] { ("name", 200), ("_name", 138) })
        {
            var solver = new SimplexSolver(lp);
            BasisFile.Read(Inputs.Text($" UL {first}\n UL a_{new string('n', second)}\nENDATA"), solver);
            Assert.All(lp.Variables, x => Assert.Equal(BasisStatus.AtUpper, solver.GetBasisStatus(x)));
        }
    }

    private static LinearProgram RandomProgram(Random random, Func<double> number)
    {
        var lp = new LinearProgram((Sense)random.Next(2)) { ObjectiveConstant = Sparse(), Name = "two\nwords" };
        foreach (var name in random.GetItems(AwkwardNames, random.Next(12)).Distinct())
        {
            var (lower, upper) = Bounds();
            lp.SetInteger(lp.AddVariable(Sparse(), lower, upper, name), random.Next(3) == 0);
        }
        foreach (var name in random.GetItems(AwkwardNames, random.Next(8)).Distinct())
        {
            var (lower, upper) = Bounds();
            double[] coefficients = [.. lp.Variables.Select(_ => Sparse())];
            lp.AddConstraint(Math.Min(lower, upper), Math.Max(lower, upper), [.. lp.Variables], coefficients, name);
        }
        if (lp.Variables.Count > 0 && random.Next(2) == 0)
            lp.Remove(lp.Variables.First());
        return lp;

        double Sparse() => random.Next(2) == 0 ? 0 : number();

        (double, double) Bounds() => (random.Next(6), Sparse(), Sparse()) switch
        {
            (0, _, _) => (-Infinity, Infinity),
            (1, var a, _) => (a, Infinity),
            (2, var a, _) => (-Infinity, a),
            (3, var a, _) => (a, a),
            (_, var a, var b) => (a, b),
        };
    }

    private static LinearProgram Reread(Action<TextWriter> write)
    {
        var output = new StringWriter();
        write(output);
        return ProgramFile.Read(Inputs.Text(output.ToString()));
    }

    private static void AssertSame(LinearProgram a, LinearProgram b, double rangeError)
    {
        Assert.Equal(
            (a.Sense, a.ObjectiveConstant, a.Variables.Count, a.Constraints.Count),
            (b.Sense, b.ObjectiveConstant, b.Variables.Count, b.Constraints.Count));
        foreach (var (x, y) in a.Variables.Zip(b.Variables))
            Assert.Equal((a.GetCost(x), a.GetLower(x), a.GetUpper(x)), (b.GetCost(y), b.GetLower(y), b.GetUpper(y)));
        Assert.Equal(a.Variables.Select(a.IsInteger), b.Variables.Select(b.IsInteger));
        foreach (var (r, s) in a.Constraints.Zip(b.Constraints))
        {
            foreach (var (bound, read) in new[] { (a.GetLower(r), b.GetLower(s)), (a.GetUpper(r), b.GetUpper(s)) })
                Assert.True(bound == read || Math.Abs(read / bound - 1) <= rangeError, $"{bound} became {read}");
            Assert.Equal(
                a.Variables.Select(x => a.GetCoefficient(r, x)), b.Variables.Select(y => b.GetCoefficient(s, y)));
        }
    }
}
