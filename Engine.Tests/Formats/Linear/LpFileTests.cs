using System.Text.RegularExpressions;

namespace Boxstep.Tests;

public class LpFileTests
{
    private const string Bakery = """
        \ Bread and cake.
        Maximize
         gain: 2.5 bread + 4 cake - 7
        Subject To
         flour: bread <= 30
         orders: cake >= 2
         oven: 35 <= bread + 2 cake <= 40
        Bounds
         cake <= 12
        General
         cake
        End

        """;

    private static readonly string[] BakeryRead =
    [
        "Maximize 2.5 bread + 4 cake + -7", "flour: 1 bread in [-inf, 30]", "orders: 1 cake in [2, inf]",
        "oven: 1 bread + 2 cake in [35, 40]", "cake in [0, 12]",
    ];

    [Fact]
    public void A_file_reads_the_same_however_it_was_saved()
    {
        foreach (var source in Inputs.Spellings(Bakery))
            Assert.Equal(BakeryRead, ProgramText.Of(ProgramFile.Read(source)));
    }

    [Theory]
    [InlineData(@"(?<!Subject) ", "")]
    [InlineData(" ", "\t")]
    [InlineData(@"(?<=[+=:]) ", "\n")]
    [InlineData(@"(?<=\d) (?=[a-z])", "\n")]
    [InlineData(@"(?<=\d) (?=[a-z])", " * ")]
    [InlineData("Maximize\n gain:", "MAXIMISE")]
    [InlineData("Subject To\n", "s.t. ")]
    [InlineData("Subject To", "such  that:")]
    [InlineData("Bounds\n", "BOUND")]
    [InlineData("General\n", "semi-continuous\ngen")]
    [InlineData("General", "Int")]
    [InlineData("<=", "=<")]
    [InlineData("bread <= 30\n", "3 + 2 bread - bread < + 33")]
    [InlineData("35 <= (.*) <= 40", "40 >= $1 >= 3.5e+1")]
    [InlineData("cake <= 12", "12 >= cake \\ trays")]
    public void Layout_does_not_matter(string pattern, string replacement) =>
        Assert.Equal(BakeryRead, Read(Regex.Replace(Bakery, pattern, replacement)));

    [Theory]
    [InlineData("gen")]
    [InlineData("bin")]
    [InlineData("end")]
    [InlineData("int")]
    [InlineData(".a")]
    [InlineData("e1")]
    [InlineData("inflow")]
    [InlineData("x[a-b,-1]")]
    [InlineData("y#1;(2.0)")]
    public void A_variable_may_have_an_awkward_name(string name) =>
        Assert.Equal(BakeryRead.Select(line => line.Replace("cake", name)), Read(Bakery.Replace("cake", name)));

    [Theory]
    [InlineData("x free", "[-inf, inf]")]
    [InlineData("-inf <= x <= 3", "[-inf, 3]")]
    [InlineData("infinity >= x >= -1e30", "[-inf, inf]")]
    [InlineData("x = 2", "[2, 2]")]
    [InlineData("x >= -1\n x <= 5", "[-1, 5]")]
    [InlineData("x <= -4", "[0, -4]")]
    [InlineData("Binaries\n x", "[0, 1]")]
    public void Every_kind_of_bound_is_read(string bounds, string expected) =>
        Assert.Equal($"x in {expected}", Read($"min\n x\nbounds\n {bounds}\nend")[1]);

    [Fact]
    public void Rows_may_be_unnamed_or_empty_and_so_may_the_objective() => Assert.Equal(
        ["Minimize  + 0", ": 1 x in [1, inf]", ": -1 x in [-inf, 0]", "a:  in [-2, inf]", "b:  in [0, 0]"],
        Read("min\nst\n x >= 1\n -x <= 0\n a: >= -2\n b: 0 = 0\nend"));

    [Theory]
    [InlineData("End\n", "", 11, "cut short")]
    [InlineData("4 cake", "4 cake + [ cake ^ 2 ] / 2", 3, "quadratic")]
    [InlineData("bread <= 30", "bread * cake <= 30", 5, "quadratic")]
    [InlineData("2.5", "2,5", 3, "decimal point")]
    [InlineData("2.5", "NaN", 3, "NaN")]
    [InlineData("2.5", "1e999", 3, "finite")]
    [InlineData("<= 30", "<= 30 + cake", 5, "must be one number")]
    [InlineData("<= 30", "<= cake", 5, "expected a number")]
    [InlineData("bread <= 30", "30 >= bread", 5, "variables on the left")]
    [InlineData("bread <= 30", "bread = 1 -> cake <= 30", 5, "not a binary")]
    [InlineData("bread + 2 cake", "bread 2 cake", 7, "variables on the left")]
    [InlineData("orders:", "flour:", 6, "two rows named")]
    [InlineData("cake <= 12", "cake >= inf", 9, "cannot be infinity")]
    [InlineData("General", "PWLObj", 10, "'PWLObj' is not supported")]
    [InlineData("Maximize\n gain: 2.5 bread + 4 cake - 7", "max: 2 bread;", 2, "lp_solve")]
    [InlineData("Maximize", "Optimize", 2, "'Minimize' or 'Maximize'")]
    public void A_fault_is_named_with_its_line(string good, string bad, int line, string cause) =>
        Inputs.AssertRefused(source => LpFile.Read(source), Bakery.Replace(good, bad), line, cause);

    [Fact]
    public void A_misspelt_name_in_a_bound_is_reported()
    {
        var warnings = new List<string>();
        LpFile.Read(Inputs.Text(Bakery.Replace("cake <= 12", "Cake <= 12"), warnings));
        Assert.StartsWith("test:9: 'Cake' has a bound", warnings[0]);
    }

    [Theory]
    [InlineData("gen")]
    [InlineData("int")]
    [InlineData("bin")]
    [InlineData("end")]
    [InlineData("st")]
    [InlineData("max")]
    [InlineData("bound")]
    [InlineData("semi")]
    public void A_list_without_indentation_may_hold_a_keyword(string name)
    {
        foreach (var list in new[] { $"{name}\nz", $"z\n{name}", $"{name} z" })
        {
            Assert.Equal(
                [$"Maximize 1 {name} + 2 z + 0", $"{name} in [0, 1]", "z in [0, 1]"],
                Read($"Maximize\nOBJ: {name} + 2 z\nSubject To\nBinaries\n{list}\nEnd"));
        }
    }

    [Theory]
    [InlineData("min\n gen\nst\n x >= 1\nend", "Minimize 1 gen + 0|: 1 x in [1, inf]")]
    [InlineData("min\n x + 2\n bin\nst\nend", "Minimize 1 x + 2 bin + 0")]
    [InlineData("min\n gen:\n x\nst\nend", "Minimize 1 x + 0")]
    [InlineData("min\n x\nst\n c: 2\nint\n >= 1\nend", "Minimize 1 x + 0|c: 2 int in [1, inf]")]
    [InlineData("min\nx + end\nbin\nx\nend", "Minimize 1 x + 1 end + 0|x in [0, 1]")]
    [InlineData("min\n x + gen\nbin\n x\ngen\n gen\nend", "Minimize 1 x + 1 gen + 0|x in [0, 1]")]
    public void The_place_tells_a_name_from_a_keyword(string text, string expected) =>
        Assert.Equal(expected.Split('|'), Read(text));

    [Theory]
    [InlineData("max\nx + gen\nbin\nx\ngen\nend", 5, "'gen' could be a variable or the start of a section")]
    [InlineData("max\ngen\nst\ngen <= 1\nend", 2, "'gen' could be a variable or the start of a section")]
    [InlineData("max\n x + y\nBinary\n x\nGenrals\n y\nEnd", 5, "'Genrals' is neither a variable nor a known section")]
    public void A_word_of_two_meanings_is_refused(string text, int line, string cause) =>
        Inputs.AssertRefused(source => LpFile.Read(source), text, line, cause);

    [Theory]
    [InlineData("min\n x\nBinary\nx\nInts\nEnd", "test:5: 'Ints' is listed as a whole number")]
    [InlineData("min\n x\nBinary\n gen\n x\nEnd", "test:4: 'gen' is read as a section")]
    [InlineData("min\n x\nst\n bound:\n x >= -1\nEnd", "test:4: 'bound' is read as a section")]
    [InlineData("min\n new-york + los-angeles\nEnd", "test:2: 'new-york' and its like are read as subtractions")]
    public void A_doubtful_reading_is_reported(string text, string warning)
    {
        var warnings = new List<string>();
        LpFile.Read(Inputs.Text(text, warnings));
        Assert.StartsWith(warning, Assert.Single(warnings));
    }

    [SeededProperty]
    public void A_damaged_file_gives_a_program_or_a_format_error(Seed seed) =>
        Mutations.Check(seed, Bakery, source => ProgramFile.Read(source));

    private static string[] Read(string text) => ProgramText.Of(LpFile.Read(Inputs.Text(text)));
}
