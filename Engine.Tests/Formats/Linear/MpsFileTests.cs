using System.Text.RegularExpressions;

namespace Boxstep.Tests;

public class MpsFileTests
{
    private const string Bakery = """
        * Bread and cake.
        NAME          BAKERY
        OBJSENSE
            MAX
        ROWS
         N  GAIN
         L  FLOUR
         G  ORDERS
         E  OVEN
        COLUMNS
            BREAD     GAIN      2.5            FLOUR     1
            BREAD     OVEN      1
            M1        'MARKER'                 'INTORG'
            CAKE      GAIN      4              ORDERS    1
            CAKE      OVEN      2
            M2        'MARKER'                 'INTEND'
        RHS
            RHS       FLOUR     30             ORDERS    2
            RHS       OVEN      40             GAIN      7
        RANGES
            RNG       OVEN      -5
        BOUNDS
         UP BND       CAKE      12
        ENDATA

        """;

    private static readonly string[] BakeryRead =
    [
        "Maximize 2.5 BREAD + 4 CAKE + -7", "FLOUR: 1 BREAD in [-inf, 30]", "ORDERS: 1 CAKE in [2, inf]",
        "OVEN: 1 BREAD + 2 CAKE in [35, 40]", "CAKE in [0, 12]",
    ];

    [Fact]
    public void A_file_reads_the_same_however_it_was_saved()
    {
        foreach (var source in Inputs.Spellings(Bakery))
            Assert.Equal(BakeryRead, ProgramText.Of(MpsFile.Read(source)));
    }

    [Theory]
    [InlineData(" +", " ")]
    [InlineData(" +", "\t")]
    [InlineData("(?m)^ +", "")]
    [InlineData("'", "")]
    [InlineData("(?m)^", "  ")]
    [InlineData("OBJSENSE\n", "objsense")]
    [InlineData("(?m)^RHS$", "rhs    RIGHT")]
    [InlineData("(?<= )(RHS|RNG|BND)", "   ")]
    [InlineData("BREAD(?= +OVEN)", "     ")]
    [InlineData("(?m)(?<=OVEN +2)$", " $ two trays")]
    [InlineData("ENDATA", "ENDATA\nmade by hand")]
    public void Layout_does_not_matter(string pattern, string replacement) =>
        Assert.Equal(BakeryRead, Read(Regex.Replace(Bakery, pattern, replacement)));

    [Fact]
    public void Fixed_names_may_hold_spaces()
    {
        var spaced = Bakery.Replace("BREAD ", "RYE 1 ").Replace("FLOUR", "BAG 2")
            .Replace(" RHS  ", " RHS 1").Replace("CAKE", "A  B");
        Assert.Equal(
            BakeryRead.Select(line => line.Replace("BREAD", "RYE 1").Replace("FLOUR", "BAG 2").Replace("CAKE", "A  B")),
            Read(spaced));
    }

    [Theory]
    [InlineData("L", -3, "[2, 5]")]
    [InlineData("G", -3, "[5, 8]")]
    [InlineData("E", 3, "[5, 8]")]
    [InlineData("E", -3, "[2, 5]")]
    [InlineData("N", 3, "[-inf, inf]")]
    public void A_range_depends_on_the_kind_of_row(string kind, int range, string expected) => Assert.Equal(
        $"r: 1 x in {expected}",
        Read($"ROWS\n N c\n {kind} r\nCOLUMNS\n x r 1\nRANGES\n r {NumberText.Format(range)}\nRHS\n r 5\nENDATA")[1]);

    [Theory]
    [InlineData("LO b x -2", "[-2, inf]")]
    [InlineData("FX b x 3", "[3, 3]")]
    [InlineData("FR b x", "[-inf, inf]")]
    [InlineData("fr x", "[-inf, inf]")]
    [InlineData("MI b x\n UP b x 4", "[-inf, 4]")]
    [InlineData("UP b x 4\n LO b x 1\n PL b x", "[1, inf]")]
    [InlineData("BV b x 1", "[0, 1]")]
    [InlineData("BV x 1", "[0, 1]")]
    [InlineData("LI b x 2\n UI b x 1e30", "[2, inf]")]
    [InlineData("UP b x -4", "[-inf, -4]")]
    [InlineData("UP b x -4\n LO b x 0", "[0, -4]")]
    [InlineData("UP b x 4\n UP other x 9", "[0, 4]")]
    public void Every_kind_of_bound_is_read(string bounds, string expected) =>
        Assert.Equal($"x in {expected}", Read($"ROWS\n N c\nCOLUMNS\n x c 1\nBOUNDS\n {bounds}\nENDATA")[1]);

    [Fact]
    public void An_integer_without_bounds_is_binary_and_the_relaxation_is_reported()
    {
        var warnings = new List<string>();
        var text = Bakery.Replace(" UP BND       CAKE      12\n", "");
        var lp = ProgramFile.ReadRelaxation(Inputs.Text(text, warnings), out var relaxedCount);
        Assert.Equal((1, 0, 1), (MpsFile.Read(Inputs.Text(text)).IntegerCount, lp.IntegerCount, relaxedCount));
        Assert.Equal("CAKE in [0, 1]", ProgramText.Of(lp)[^1]);
        Assert.Contains("LP relaxation", Assert.Single(warnings));
    }

    [Fact]
    public void The_objective_may_be_chosen_by_name() => Assert.Equal(
        ["Maximize 2 x + 0", "a: 1 x in [-inf, inf]"],
        Read("*SENSE:Maximize\nOBJNAME\n b\nROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nENDATA"));

    [Theory]
    [InlineData("ENDATA\n", "", 23, "cut short")]
    [InlineData("OVEN      2", "STOVE     2", 15, "there is no row 'STOVE'")]
    [InlineData("OVEN      2", "OVEN      NaN", 15, "must be a number")]
    [InlineData("OVEN      2", "GAIN      2", 15, "two entries")]
    [InlineData("CAKE      OVEN", "BREAD     OVEN", 15, "must stand together")]
    [InlineData("G  ORDERS", "G  FLOUR", 8, "two rows named")]
    [InlineData("G  ORDERS", "X  ORDERS", 8, "N, L, G or E")]
    [InlineData("GAIN      7", "FLOUR     7", 19, "another right-hand side")]
    [InlineData("ORDERS    2", "ORDERS    1e30", 18, "infinite")]
    [InlineData("UP BND", "XX BND", 23, "none of LO")]
    [InlineData("ENDATA", "QUADOBJ", 24, "QUADOBJ")]
    [InlineData("ENDATA", "ENDATA\nNAME Q\nQMATRIX", 26, "QMATRIX")]
    [InlineData("ENDATA", "GENCONS", 24, "GENCONS")]
    [InlineData("    MAX", "    UP", 4, "MAX or MIN")]
    [InlineData("RANGES", "ROWS", 20, "out of place")]
    public void A_fault_is_named_with_its_line(string good, string bad, int line, string cause) =>
        Inputs.AssertRefused(source => MpsFile.Read(source), Bakery.Replace(good, bad), line, cause);

    [Theory]
    [InlineData(" UP BND       PIE       3", "PIE in [0, 3]")]
    [InlineData(" UP BND  PIE   3", "PIE in [0, 3]")]
    [InlineData(" UP BND       A PIE     3", "A PIE in [0, 3]")]
    [InlineData(" BV BND PIE", "PIE in [0, 1]")]
    [InlineData(" LO PIE 1\n UP PIE 2", "PIE in [1, 2]")]
    public void A_column_may_appear_only_in_the_bounds(string bounds, string expected)
    {
        var warnings = new List<string>();
        var lp = MpsFile.Read(Inputs.Text(Bakery.Replace("ENDATA", $"{bounds}\nENDATA"), warnings));
        Assert.Equal([.. BakeryRead, expected], ProgramText.Of(lp));
        Assert.Matches("^test:24: '.*PIE' has a bound, but is not in COLUMNS", warnings[0]);
    }

    [Theory]
    [InlineData("ENDATA", "ENDATA\n UP BND BREAD 1", "test:25: the text after ENDATA")]
    [InlineData("ENDATA", " UP BND CAKE 13\nENDATA", "test:24: this bound replaces")]
    [InlineData("    MAX", "    MAX\n    MIN", "test:5: 'MIN' replaces the direction")]
    public void What_is_passed_over_is_reported(string good, string doubtful, string warning)
    {
        var warnings = new List<string>();
        MpsFile.Read(Inputs.Text(Bakery.Replace(good, doubtful), warnings));
        Assert.StartsWith(warning, warnings[0]);
    }

    [SeededProperty]
    public void A_damaged_file_gives_a_program_or_a_format_error(Seed seed) =>
        Mutations.Check(seed, Bakery, source => ProgramFile.Read(source));

    private static string[] Read(string text) => ProgramText.Of(MpsFile.Read(Inputs.Text(text)));
}
