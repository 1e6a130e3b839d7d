namespace Boxstep.Tests;

public class DecFileTests
{
    private const string Sample = """
        \\ Two blocks; 'rest' is not listed.
        PRESOLVED
        0
        NBLOCKS
        2
        BLOCK 1
        left
        café \\ shares x with left
        BLOCK 2
        right
        MASTERCONSS
        shared

        """;

    private static readonly string[] Coupling = ["shared", "rest"];

    [Fact]
    public void Rows_that_no_block_lists_are_coupling_however_the_file_was_saved() =>
        Assert.All(Inputs.Spellings(Sample), source => Assert.Equal(Coupling, Read(source)));

    [Theory]
    [InlineData("NBLOCKS 2\nBLOCK 0\nleft café left\nblock\n1\n  right")]
    [InlineData("CONSDEFAULTMASTER\n1\nNBLOCKS\n2\nBLOCKCONSS 2\nright\nBLOCK 1\nleft\nBLOCK 1\ncafé")]
    [InlineData("NBLOCKS 2\nBLOCK 1\nleft\ncafé\nBLOCKVARS 1\nx\nBLOCK 2\nright\nMASTERVARS\nw\nLINKINGVARS")]
    [InlineData("INCOMPLETE 1\nNBLOCKS 2\nBLOCKVAR 1 x\nBLOCK 1 left café\nSTATICVARS w\nBLOCK 2 right\nLINKINGVAR")]
    [InlineData("NBLOCKS 2\nBLOCK 1 left café\nMASTERVAR\nBLOCK 2 right\nSTATICVAR w")]
    public void Other_layouts_read_the_same(string text) => Assert.Equal(Coupling, Read(Inputs.Text(text)));

    [Theory]
    [InlineData("", 0, "no NBLOCKS")]
    [InlineData("left", 1, "'left' stands where NBLOCKS")]
    [InlineData("BLOCK 1\nleft", 1, "NBLOCKS must come before")]
    [InlineData("NBLOCKS\nBLOCK 1", 2, "the number of blocks must be a number")]
    [InlineData("NBLOCKS 1\nNBLOCKS 1", 2, "given twice")]
    [InlineData("NBLOCKS 2\nBLOCK 3", 2, "from 0 to 2")]
    [InlineData("NBLOCKS 1\nBLOCK 0\nBLOCK 1", 3, "more blocks than the 1")]
    [InlineData("NBLOCKS 1\nBLOCK 1\nleft\nmiddle", 4, "no row 'middle'")]
    [InlineData("NBLOCKS 1\nMASTERCONSS\nx", 3, "no row 'x'")]
    [InlineData("NBLOCKS 1\nBLOCK 1\nleft\nMASTERCONSS\nleft", 5,
        "'left' is in the master, but line 3 puts it in block 1")]
    [InlineData("NBLOCKS 2\nBLOCK 1\nleft\nBLOCK 2\ncafé", 5,
        "'x' is in two blocks: in row 'left' of block 1, and in row 'café'")]
    public void A_file_that_does_not_fit_is_refused_by_name(string text, int line, string cause) =>
        Inputs.AssertRefused(source => Read(source), text, line, cause);

    [Fact]
    public void Missing_blocks_get_a_warning()
    {
        var warnings = new List<string>();

        Assert.Equal(["right", .. Coupling], Read(Inputs.Text("NBLOCKS 2\nBLOCK 1\nleft\ncafé", warnings)));
        Assert.Contains("lists only 1", Assert.Single(warnings));
    }

    [Fact]
    public void A_list_of_variables_does_not_swallow_a_misspelt_keyword()
    {
        var warnings = new List<string>();
        Read(Inputs.Text("NBLOCKS 1\nBLOCK 1\nleft\nBLOCKVARS 1\nx\nMASTRCONSS", warnings));
        Assert.StartsWith("test:6: 'MASTRCONSS' is neither a variable nor a keyword", Assert.Single(warnings));
    }

    [Fact]
    public void A_name_may_hold_spaces_or_look_like_a_keyword()
    {
        var lp = new LinearProgram();
        lp.AddConstraint(0, 1, "my row");
        lp.AddConstraint(0, 1, "block");

        Assert.Empty(DecFile.Read(Inputs.Text("NBLOCKS 1\nBLOCK 1\nmy row\nblock"), lp));
    }

    [SeededProperty]
    public void A_damaged_file_is_read_or_refused(Seed seed) => Mutations.Check(seed, Sample, source => Read(source));

    private static string[] Read(TextSource source)
    {
        var lp = new LinearProgram();
        var (x, y, z, w) = (lp.AddVariable(name: "x"), lp.AddVariable(), lp.AddVariable(), lp.AddVariable(name: "w"));
        lp.AddConstraint(x + y <= 1, "left");
        lp.AddConstraint(2 * x <= 1, "café");
        lp.AddConstraint(2 * z <= 1, "right");
        lp.AddConstraint(x + z + w <= 1, "shared");
        lp.AddConstraint(y + z <= 1, "rest");
        return [.. DecFile.Read(source, lp).Select(lp.GetName)];
    }
}
