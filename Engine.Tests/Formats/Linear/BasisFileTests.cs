namespace Boxstep.Tests;

public class BasisFileTests
{
    private const string Model =
        "max\n 3 x + 2 y + z\nst\n a: x + y <= 6\n b: y + 4 z <= 9\n c: y - z >= -5\nbounds\n x <= 1\nend";
    private const string Basis = "NAME\n UL x\n XU y         a\n XU z         b\nENDATA\n";

    [Fact]
    public void The_file_lists_what_differs_from_the_basis_of_all_rows()
    {
        var solver = NewSolver();
        solver.Solve();
        var output = new StringWriter { NewLine = "\n" };
        BasisFile.Write(solver, output);
        Assert.Equal(Basis, output.ToString());
    }

    [Fact]
    public void An_optimal_basis_needs_no_pivot_however_it_was_saved()
    {
        foreach (var source in Inputs.Spellings(Basis).Append(Inputs.Text(Basis.Replace(" a\n", " a   5.0\n"))))
        {
            var solver = NewSolver();
            BasisFile.Read(source, solver);
            var result = solver.Solve();
            Assert.Equal((14, 0), (Math.Round(result.Objective, 9), result.Statistics.Pivots));
        }
    }

    [Fact]
    public void Names_may_hold_spaces_or_be_missing()
    {
        var lp = new LinearProgram(Sense.Maximize);
        var x = lp.AddVariable(cost: 1, name: "MILL A");
        var row = lp.AddConstraint(x <= 4);
        var solver = new SimplexSolver(lp);
        BasisFile.Read(Inputs.Text("NAME\n XU MILL A    c1\nENDATA"), solver);
        Assert.Equal((BasisStatus.Basic, BasisStatus.AtUpper), (solver.GetBasisStatus(x), solver.GetBasisStatus(row)));
    }

    [Theory]
    [InlineData("XU z", "XU w", 4, "there is no column 'w'")]
    [InlineData(" b\n", " a\n", 4, "the row 'a' appears twice")]
    [InlineData("UL x", "UP x", 2, "expected XL or XU")]
    [InlineData("ENDATA\n", "", 4, "cut short")]
    public void A_refused_file_leaves_the_solver_as_it_was(string good, string bad, int line, string cause)
    {
        var solver = NewSolver();
        Inputs.AssertRefused(source => BasisFile.Read(source, solver), Basis.Replace(good, bad), line, cause);
        Assert.All(solver.Program.Constraints, row => Assert.Equal(BasisStatus.Basic, solver.GetBasisStatus(row)));
    }

    [SeededProperty(MaxTest = 30)]
    public void A_damaged_file_gives_a_start_or_a_format_error(Seed seed) => Mutations.Check(seed, Basis, source =>
    {
        var solver = NewSolver();
        BasisFile.Read(source, solver);
        Assert.Equal(14, solver.Solve().Objective, 1e-9);
    });

    private static SimplexSolver NewSolver() => new(LpFile.Read(Inputs.Text(Model)));
}
