namespace Boxstep.Tests;

public class FileConditionsTests
{
    private const string Lp = """
        Maximize
         gain: x + 2 y + 3 z - 4 open
        Subject To
         room: x + y + z <= 10
         shut: open = 0 -> y + z <= 1
        Bounds
         2 <= x <= 8
        Binary
         open
        Semi-Continuous
         x
        SOS
         pair: S2:: z:30 x:10
          y:20
         S1:: x:1 z:2
        End
        """;

    private const string Mps = """
        NAME
        OBJSENSE MAX
        ROWS
         N gain
         L room
         L shut
        COLUMNS
            x gain 1 room 1
            y gain 2 room 1
            y shut 1
            z gain 3 room 1
            z shut 1
            open gain -4
        RHS
            rhs room 10 shut 1
        BOUNDS
         LO bnd x 2
         SC bnd x 8
         BV bnd open
        SOS
         S2 pair
            z 30
            x 10
            y 20
         S1 SOS other 1
            other x:1
            other z:2
        INDICATORS
         IF shut open 0
        ENDATA
        """;

    [Theory]
    [InlineData(Lp)]
    [InlineData(Mps)]
    public void Both_formats_give_the_same_conditions(string text) => Assert.All(Inputs.Spellings(text), source =>
    {
        var program = ProgramFile.Read(source);
        var (x, conditions, shut) = (program.Variables.First(), program.Conditions, program.Constraints.Last());
        Assert.Equal((0, 2, 8), (program.GetLower(x), conditions.GetThreshold(x), program.GetUpper(x)));
        Assert.Equal(
            ["2 x y z", "1 x z"], conditions.Sets.Select(set => $"{set.Type} {string.Join(' ', set.Variables)}"));
        Assert.Equal(new(program.Variables.Last(), false, double.NegativeInfinity, 1), conditions.GetIndicator(shut));
        Assert.Equal(26, new MipSolver(program).Solve().Objective, 1e-9);
    });

    [Theory]
    [InlineData(Lp, "open = 0", "open = 2", 5, "0 or 1")]
    [InlineData(Lp, "open = 0", "2 open = 0", 5, "has the form")]
    [InlineData(Lp, "open = 0", "x = 0", 5, "not a binary")]
    [InlineData(Lp, "->", "<->", 5, "only those with '->'")]
    [InlineData(Lp, "S2::", "S3::", 13, "S1 or S2")]
    [InlineData(Lp, "pair: S2::", "", 13, "starts with S1 or S2")]
    [InlineData(Lp, "y:20", "y:10", 14, "same weight")]
    [InlineData(Lp, "y:20", "x:20", 14, "in this set already")]
    [InlineData(Lp, "y:20", "y 20", 14, "its weight")]
    [InlineData(Mps, "    y 20", "    w 20", 24, "no column 'w'")]
    [InlineData(Mps, " S2 pair\n", "", 21, "starts with S1 or S2")]
    [InlineData(Mps, "IF shut", "IF gain", 29, "no constraint 'gain'")]
    [InlineData(Mps, "open 0", "open", 29, "expected IF")]
    [InlineData(Mps, "open 0", "open 0\n IF shut open 1", 30, "an indicator already")]
    public void A_fault_is_named_with_its_line(string text, string good, string bad, int line, string cause) =>
        Inputs.AssertRefused(source => ProgramFile.Read(source), text.Replace(good, bad), line, cause);

    [Theory]
    [InlineData(Lp, 5)]
    [InlineData(Mps, 18)]
    public void A_file_that_is_read_for_the_simplex_method_must_have_none(string text, int line) =>
        Inputs.AssertRefused(source => ProgramFile.ReadRelaxation(source, out _), text, line, "boxstep mip");
}
