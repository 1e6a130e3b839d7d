namespace Boxstep.Tests;

public class DistanceTableTests
{
    private const string Graph = " 3 4 2\n 1 2 9\n 2 3 4\n 1 3 20\n 2 1 1.5\n";

    private const string Points = """
        NAME : three
        COMMENT : A corner: 3, 4, 5
        TYPE : TSP
        DIMENSION : 3
        EDGE_WEIGHT_TYPE : EUC_2D
        NODE_COORD_SECTION
        1 0 0
        3 3 4.0e0
        2 3 0
        EOF

        """;

    private const string Matrix = """
        DIMENSION: 4
        EDGE_WEIGHT_TYPE: EXPLICIT
        EDGE_WEIGHT_FORMAT: UPPER_ROW
        EDGE_WEIGHT_SECTION
        12 13 14 23
        24 34
        DISPLAY_DATA_SECTION
        1 0 0
        """;

    [Theory]
    [InlineData("TYPE : TSP", "SCALE : 10", "test:3: 'SCALE' has no part")]
    [InlineData("EOF", "EOF\n4 1 1", "test:11: the text after EOF")]
    [InlineData("EOF", "EDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3", "test: EDGE_WEIGHT_SECTION is")]
    public void What_a_tsplib_file_holds_in_vain_is_reported(string good, string doubtful, string warning)
    {
        var warnings = new List<string>();
        TsplibFile.Read(Inputs.Text(Points.Replace(good, doubtful), warnings));
        Assert.StartsWith(warning, Assert.Single(warnings));
    }

    [Fact]
    public void A_graph_gives_shortest_paths_and_a_repeated_edge_its_last_length()
    {
        foreach (var table in Inputs.Spellings(Graph).Select(OrLibraryFile.Read))
        {
            Assert.Equal([0, 1.5, 5.5, 1.5, 0, 4, 5.5, 4, 0], table.Distances.ToArray());
            Assert.Equal(["1", "2", "3"], table.Sites);
            Assert.Equal(2, table.MedianCount);
        }
    }

    [Theory]
    [InlineData("3 4 2", "3 5 2", 5, "4 of the 5 edges")]
    [InlineData("3 4 2", "3 3 2", 5, "more than the 3 edges")]
    [InlineData("3 4 2", "3 4 4", 1, "medians must be a whole number from 1 to 3")]
    [InlineData("3 4 2", "2000000000 4 2", 1, "from 1 to 46000")]
    [InlineData("3 4 2", "40000 4 2", 0, "no path leads from node 1 to node 4")]
    [InlineData("2 3 4", "2 4 4", 3, "from 1 to 3")]
    [InlineData("2 3 4", "2 3 -4", 3, "between 0 and")]
    [InlineData("2 3 4", "2 3", 3, "the line ends")]
    public void A_fault_in_a_graph_is_named_with_its_line(string good, string bad, int line, string cause) =>
        Inputs.AssertRefused(source => OrLibraryFile.Read(source), Graph.Replace(good, bad), line, cause);

    [Fact]
    public void Points_read_the_same_however_they_were_saved()
    {
        string[] texts = [Points, Points.ToLowerInvariant(), Points.Replace(" : ", ":"), Points.Replace("EOF", "")];
        foreach (var source in texts.SelectMany(Inputs.Spellings))
            Assert.Equal([0, 3, 5, 3, 0, 4, 5, 4, 0], TsplibFile.Read(source).Distances.ToArray());
    }

    [Theory]
    [InlineData("EUC_2D", "1.5 2", 3)]
    [InlineData("EUC_2D", "1 1", 1)]
    [InlineData("CEIL_2D", "1 1", 2)]
    [InlineData("MAN_2D", "1.3 -2.3", 4)]
    [InlineData("MAX_2D", "1.3 -2.3", 2)]
    [InlineData("EUC_3D", "2 3 6", 7)]
    [InlineData("MAN_3D", "2 3 6", 11)]
    [InlineData("MAX_3D", "2 3 6", 6)]
    [InlineData("ATT", "30 10", 10)]
    [InlineData("ATT", "30 11", 11)]
    [InlineData("GEO", "0 -1.30", 167)] // One and a half degrees of the equator are 166.99 km.
    public void Every_type_of_distance_is_computed(string type, string point, double expected)
    {
        var origin = type.EndsWith("3D", StringComparison.Ordinal) ? "0 0 0" : "0 0";
        var text = $"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {type}\nNODE_COORD_SECTION\n1 {origin}\n2 {point}";
        Assert.Equal([0, expected, expected, 0], TsplibFile.Read(Inputs.Text(text)).Distances.ToArray());
    }

    [Theory]
    [InlineData("FULL_MATRIX", "99 12 13 14 12 99 23 24 13 23 99 34 14 24 34 99")]
    [InlineData("UPPER_ROW", "12 13 14 23 24 34")]
    [InlineData("LOWER_COL", "12 13 14 23 24 34")]
    [InlineData("LOWER_ROW", "12 13 23 14 24 34")]
    [InlineData("UPPER_COL", "12 13 23 14 24 34")]
    [InlineData("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0")]
    [InlineData("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0")]
    [InlineData("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0")]
    [InlineData("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0")]
    public void Every_layout_of_a_matrix_is_read(string format, string weights)
    {
        var text = Matrix.Replace("UPPER_ROW", format).Replace("12 13 14 23\n24 34", weights);
        Assert.Equal(
            [0, 12, 13, 14, 12, 0, 23, 24, 13, 23, 0, 34, 14, 24, 34, 0],
            TsplibFile.Read(Inputs.Text(text)).Distances.ToArray());
    }

    [Theory]
    [InlineData(Points, ": 3\n", ": 4\n", 10, "3 of the 4 points")]
    [InlineData(Points, "EOF", "4 1 1", 10, "more data")]
    [InlineData(Points, "2 3 0", "3 3 0", 9, "appears twice")]
    [InlineData(Points, "2 3 0", "2 3 0 1", 9, "unexpected '1'")]
    [InlineData(Points, "2 3 0", "2 3 1e200", 0, "too far apart")]
    [InlineData(Points, "EUC_2D", "EUC_3D", 0, "2 coordinates")]
    [InlineData(Points, "EUC_2D", "XRAY1", 5, "'XRAY1' is not supported")]
    [InlineData(Points, "DIMENSION", "SIZE", 6, "DIMENSION must come before")]
    [InlineData(Matrix, "24 34", "24", 7, "5 of the 6 distances")]
    [InlineData(Matrix, "24 34", "24 34 44", 6, "more data")]
    [InlineData(Matrix, ": 4\n", ": 40000\n", 7, "cut short")]
    public void A_fault_in_a_TSPLIB_file_is_named_with_its_line(
        string text, string good, string bad, int line, string cause) =>
        Inputs.AssertRefused(source => TsplibFile.Read(source), text.Replace(good, bad), line, cause);

    [SeededProperty(MaxTest = 50)]
    public void A_damaged_file_gives_a_table_or_a_format_error(Seed seed)
    {
        Mutations.Check(seed, Graph, source => OrLibraryFile.Read(source));
        Mutations.Check(seed, Points, source => TsplibFile.Read(source));
        Mutations.Check(seed, Matrix, source => TsplibFile.Read(source));
    }
}
