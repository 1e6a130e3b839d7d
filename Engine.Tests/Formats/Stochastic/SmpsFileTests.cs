using System.Numerics;

namespace Boxstep.Tests;

public class SmpsFileTests
{
    private const string Core = """
        NAME T
        ROWS
         N COST
         L ROOM
         L STOCK
         E MEET
         G BAND
        COLUMNS
         BUY COST 2 ROOM 1
         BUY STOCK -1
         SELL COST -5 STOCK 1
         SELL MEET 1
         MISS COST 1 MEET 1
         MISS BAND 1
        RHS
         RIGHT ROOM 50 MEET 10
        RANGES
         WIDTH BAND 30
        BOUNDS
         UP LIMIT SELL 40
        ENDATA
        """;

    private const string Time = "TIME T\nPERIODS\n BUY ROOM NOW\n SELL STOCK LATER\nENDATA\n";

    private const string Stoch = """
        STOCH T
        INDEP DISCRETE
         RIGHT MEET 5 LATER 0.25
         RIGHT MEET 15 LATER 0.75
         UP LIMIT SELL 12 LATER 1
        BLOCKS DISCRETE
         BL PRICES LATER 0.5
         SELL COST -4 STOCK 2
         BL PRICES LATER 0.5
         SELL COST -6
        SCENARIOS DISCRETE ADD
         SC A ROOT 0.5 LATER
         RIGHT BAND 1
         SC B A 0.5 LATER
         BUY STOCK 0.5
        ENDATA
        """;

    [Fact]
    public void Damaged_gzip_is_noticed_far_beyond_the_end_of_the_data()
    {
        var packed = Inputs.Gzip(System.Text.Encoding.ASCII.GetBytes(Stoch + new string('\n', 100_000)));
        packed[^5] ^= 1;
        var fault = Assert.Throws<InputFormatException>(
            () => SmpsFile.Read(Inputs.Text(Core), Inputs.Text(Time), Inputs.Bytes(packed)));
        Assert.Contains("damaged", fault.Cause);
    }

    [Theory]
    [InlineData(
        "INDEP DISCRETE\n RIGHT MEET 5 LATER .25\n RHS MEET 7 .75", "0.25: MEET>=5 MEET<=5 | 0.75: MEET>=7 MEET<=7")]
    [InlineData(
        "INDEP\n\tSELL\tCOST\t-4\t.5\n MISS COST 3 1\n SELL COST -6 .5", "0.5: SELL=-4 MISS=3 | 0.5: SELL=-6 MISS=3")]
    [InlineData("INDEP DISCRETE\n RIGHT BAND 2 1\n RIGHT STOCK 3 1", "1: STOCK<=3 BAND>=2 BAND<=32")]
    [InlineData("INDEP DISCRETE\n UP LIMIT SELL 1e30 LATER 1\n FX B MISS 2 1", "1: SELL<=Infinity MISS>=2 MISS<=2")]
    [InlineData(
        "INDEP DISCRETE ADD\n SELL COST 1 1\nINDEP DISCRETE MULTIPLY\n RHS MEET 2 1", "1: MEET>=20 MEET<=20 SELL=-4")]
    [InlineData("BLOCKS DISCRETE\n BL B LATER .5\n SELL COST -4 STOCK 2\n BL B .5\n SELL COST -6",
        "0.5: SELL=-4 STOCK.SELL=2 | 0.5: SELL=-6 STOCK.SELL=2")]
    [InlineData("BLOCKS DISCRETE\n BL B LATER 1\n BUY MEET 3\n LO LIMIT MISS 1", "1: MISS>=1 MEET.BUY=3")]
    [InlineData("SCENARIOS\n SC A 'ROOT' .5 LATER\n MISS COST 2\n SC B A .25 LATER\n SELL COST 0\n SC C ROOT .25",
        "0.5: MISS=2 | 0.25: SELL=0 MISS=2 | 0.25: ")]
    [InlineData("SCENARIOS DISCRETE REPLACE\n SC A ROOT 1 NOW\n BUY COST 2\n RIGHT ROOM 50", "1: ")]
    [InlineData("SCENARIOS\n SC A ROOT 1 LATER -1e20\n MISS COST 2", "1: MISS=2")]
    [InlineData("INDEP DISCRETE", "1: ")]
    public void Every_section_gives_its_scenarios(string sections, string expected) =>
        Assert.Equal(expected, Describe(Read(stoch: Inputs.Text($"STOCH\n{sections}\nENDATA"))));

    [Fact]
    public void The_time_file_may_be_explicit()
    {
        const string Explicit = "TIME T\nPERIODS EXPLICIT\n NOW\n LATER\nROWS\n ROOM NOW\n STOCK LATER\n MEET LATER\n" +
            " BAND LATER\nCOLUMNS\n SELL LATER\n BUY NOW\n MISS LATER\nENDATA";
        var problem = Read(time: Inputs.Text(Explicit));
        Assert.Equal(["BUY"], problem.FirstStage.Select(x => $"{x}"));
        Assert.Equal(Describe(Read()), Describe(problem));
        Inputs.AssertRefused(
            source => Read(time: source), Explicit.Replace(" MISS LATER\n", ""), 13, "'MISS' has no period");
    }

    [Fact]
    public void Names_on_a_card_may_hold_spaces()
    {
        var problem = SmpsFile.Read(
            Inputs.Text(
                "NAME\nROWS\n N  COST\n G  THE NEED\nCOLUMNS\n" +
                "    X NOW     THE NEED  1\n    Y LATE    THE NEED  1\nENDATA"),
            Inputs.Text(
                "TIME\nPERIODS\n    X NOW     COST                     T1\n" +
                "    Y LATE    THE NEED                 T2\nENDATA"),
            Inputs.Text("STOCH\nINDEP         DISCRETE\n    RHS       THE NEED  4              T2        1\nENDATA"));
        Assert.Equal("1: THE NEED>=4", Describe(problem));
    }

    [Fact]
    public void Every_spelling_reads_alike()
    {
        var expected = Describe(Read());
        Assert.All(Inputs.Spellings(Time), time => Assert.Equal(expected, Describe(Read(time: time))));
        Assert.All(Inputs.Spellings(Stoch), stoch => Assert.Equal(expected, Describe(Read(stoch: stoch))));
    }

    [Fact]
    public void Probabilities_are_used_as_written_with_a_warning()
    {
        var warnings = new List<string>();
        var problem = Read(stoch: Inputs.Text("STOCH\nINDEP\n SELL COST -4 .5\n SELL COST -6 .4\nENDATA", warnings));
        Assert.Equal("0.5: SELL=-4 | 0.4: SELL=-6", Describe(problem));
        Assert.Equal(
            ["test:3: the probabilities of 'SELL' in 'COST' add up to 0.9, and are used as written"], warnings);
        warnings.Clear();
        Assert.Equal(new BigInteger(8), Read(stoch: Inputs.Text(Stoch, warnings)).ScenarioCount);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("INDEP NORMAL\n RHS MEET 5 1.5", 2, "'NORMAL' is not supported: only DISCRETE")]
    [InlineData("BLOCKS DISCRETE SUBTRACT", 2, "none of REPLACE, ADD and MULTIPLY")]
    [InlineData("CHANCE", 2, "'CHANCE' is not supported")]
    [InlineData(" RHS MEET 5 1", 2, "expected the STOCH, INDEP")]
    [InlineData("INDEP\n SEL MEET 5 1", 3, "'SEL' is neither a column")]
    [InlineData("INDEP\n RHS MET 5 1", 3, "no row 'MET'")]
    [InlineData("INDEP\n RHS MEET 5", 3, "expected a column, a row, a value")]
    [InlineData("INDEP\n RHS MEET 5 LATER", 3, "the probability")]
    [InlineData("INDEP\n RHS MEET 5 -0.1", 3, "not from 0 to 1")]
    [InlineData("INDEP\n RHS MEET 5 0", 3, "are all 0")]
    [InlineData("INDEP\n RHS MEET inf 1", 3, "cannot be infinite")]
    [InlineData("INDEP\n RHS ROOM 5 1", 3, "of the first stage")]
    [InlineData("INDEP\n BUY COST 5 1", 3, "of the first stage")]
    [InlineData("INDEP\n WIDTH BAND 5 1", 3, "random ranges")]
    [InlineData("INDEP\n RHS COST 5 1", 3, "random constant")]
    [InlineData("INDEP\n RHS MEET 5 1\nBLOCKS\n BL B 1\n RHS MEET 6", 6,
        "random already, in the distribution that starts on line 3")]
    [InlineData("BLOCKS\n RHS MEET 5", 3, "expected a BL line")]
    [InlineData("SCENARIOS\n SC A ROOT 1 LATER ON", 3, "the bound on the scenario's cost must be a number")]
    [InlineData("SCENARIOS\n SC A B 1 LATER", 3, "neither ROOT nor")]
    [InlineData("SCENARIOS\n SC A ROOT .5\n SC A ROOT .5", 4, "two scenarios named 'A'")]
    public void A_bad_stoch_file_is_refused(string sections, int line, string cause) =>
        Inputs.AssertRefused(source => Read(stoch: source), $"STOCH\n{sections}\nENDATA", line, cause);

    [Theory]
    [InlineData(" BUY ROOM A\n SELL STOCK B\n MISS BAND C\nENDATA", 5, "only problems with two stages")]
    [InlineData(" BUY ROOM A\nENDATA", 4, "two periods, but the file has 1")]
    [InlineData(" BUY ROOM A\n SOLD STOCK B\nENDATA", 4, "no column 'SOLD'")]
    [InlineData(" SELL STOCK A\n BUY ROOM B\nENDATA", 3, "first column, 'BUY'")]
    [InlineData(" BUY ROOM A\n SELL MEET B\nENDATA", 5, "'STOCK' of the first period holds the column 'SELL'")]
    [InlineData(" BUY ROOM A\n SELL STOCK B", 4, "ENDATA is missing")]
    public void A_bad_time_file_is_refused(string periods, int line, string cause) =>
        Inputs.AssertRefused(source => Read(time: source), $"TIME\nPERIODS\n{periods}", line, cause);

    [Theory]
    [InlineData("RHS", null)]
    [InlineData("rhs1", null)]
    [InlineData("RIGHT", null)]
    [InlineData("Sell", "there is a column 'SELL'")]
    [InlineData("SEL", "the latter may be called RHS")]
    public void A_right_hand_side_without_a_name_takes_only_the_customary_ones(string name, string? refusal)
    {
        var stoch = $"STOCH\nINDEP\n {name} MEET 5 1\nENDATA";
        TwoStageProblem With(TextSource source) => Read(Inputs.Text(Core.Replace("RIGHT", "")), stoch: source);
        if (refusal is null)
            Assert.Equal("1: MEET>=5 MEET<=5", Describe(With(Inputs.Text(stoch))));
        else
            Inputs.AssertRefused(source => With(source), stoch, 3, refusal);
    }

    [Theory]
    [InlineData("INDEP\n RHS MEET 5 BAND 1", "test:3: the time file has no period 'BAND'")]
    [InlineData("BLOCKS\n BL B 1\n SELL COST 1\n SELL COST 2", "has another value in this realisation")]
    [InlineData("INDEP\nENDATA\n RHS MEET 5 1", "test:4: the text after ENDATA")]
    public void What_is_passed_over_is_reported(string sections, string warning)
    {
        var warnings = new List<string>();
        Read(stoch: Inputs.Text($"STOCH\n{sections}\nENDATA", warnings));
        Assert.Contains(warning, Assert.Single(warnings));
    }

    [SeededProperty(MaxTest = 40)]
    public void Damaged_files_give_a_problem_or_a_format_error(Seed seed)
    {
        Mutations.Check(seed, Core, source => Read(core: source), copies: 10);
        Mutations.Check(seed, Time, source => Read(time: source), copies: 10);
        Mutations.Check(seed, Stoch, source => Read(stoch: source));
    }

    private static TwoStageProblem Read(TextSource core = null, TextSource time = null, TextSource stoch = null) =>
        SmpsFile.Read(core ?? Inputs.Text(Core), time ?? Inputs.Text(Time), stoch ?? Inputs.Text(Stoch));

    /// <summary>Each scenario's probability, and the numbers in which it differs from the core.</summary>
    private static string Describe(TwoStageProblem problem) =>
        string.Join(" | ", Enumerable.Range(0, (int)problem.ScenarioCount).Select(s =>
        {
            var space = problem.Space;
            var changes = space.NumbersOf(s).Index().Where(number => number.Item != space.Core[number.Index])
                .Select(number =>
                    FormattableString.Invariant($"{Label(space.Layout.HandleAt(number.Index))}={number.Item}"));
            return FormattableString.Invariant($"{space.ProbabilityOf(s)}: {string.Join(' ', changes)}");
        }));

    private static string Label(NumberHandle number) => number.Kind switch
    {
        NumberKind.Cost => $"{number.Column}",
        NumberKind.ColumnLower => $"{number.Column}>",
        NumberKind.ColumnUpper => $"{number.Column}<",
        NumberKind.RowLower => $"{number.Row}>",
        NumberKind.RowUpper => $"{number.Row}<",
        _ => $"{number.Row}.{number.Column}",
    };
}
