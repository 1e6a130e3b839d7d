namespace Boxstep.Tests;

public class RoutingFileTests
{
    private const string Freight = "3 2 1\n1 2 1.5 10\n2 3 2 inf\n1 3 4\n";

    private const string Net = """
        <NUMBER OF NODES> 3
        <FIRST THRU NODE> 2
        <NUMBER OF LINKS> 2
        <ORIGINAL HEADER>~ Tail Head
        <END OF METADATA>
        ~ a comment
        1 2 100 3 1.5 0.15 4 0 0 1 ;
        2 3 50 4 2 0 0;

        """;

    private const string Trips = """
        <NUMBER OF ZONES> 3
        <TOTAL OD FLOW> 37.5
        <END OF METADATA>
        Origin 1
        1 : 5; 2 : 0 ; 3:12.5;
        Origin 2
        3 : 20

        """;

    [Fact]
    public void A_multiflow_file_reads_however_it_was_saved() => Assert.All(Inputs.Spellings(Freight), source =>
    {
        var problem = MultiflowFile.Read(source);
        Assert.Equal([1.5, 2], problem.Costs);
        Assert.Equal([10, double.PositiveInfinity], problem.Capacities);
        Assert.Equal([new Commodity(0, 2, 4)], problem.Commodities);
    });

    [Fact]
    public void Tntp_files_read_however_they_were_saved() =>
        Assert.All(Inputs.Spellings(Net).Zip(Inputs.Spellings(Trips)), files =>
        {
            var roads = TntpFile.Read(files.First, files.Second);
            Assert.Equal([new RoadLink(0, 1, 100, 3, 1.5), new RoadLink(1, 2, 50, 4, 2, 0, 0)], roads.Links);
            Assert.Equal([new Commodity(0, 2, 12.5), new Commodity(1, 2, 20)], roads.Trips);
            Assert.Equal([true, false, false], roads.Graph.IsTerminal);
        });

    [Theory]
    [InlineData("1 3 4\n", "", 3, "ends after 0 of its 1 commodities")]
    [InlineData("1 3 4\n", "1 3 4\n2 3 1\n", 5, "goes on after")]
    [InlineData("2 3 2", "2 4 2", 3, "from 1 to 3")]
    [InlineData("1.5", "-1.5", 2, "cost must be from 0")]
    [InlineData("1.5 10", "1.5", 2, "capacity")]
    [InlineData("3 2 1", "400000000 2 1", 1, "nodes")]
    public void A_bad_multiflow_file_is_refused(string good, string bad, int line, string cause) =>
        Inputs.AssertRefused(source => MultiflowFile.Read(source), Freight.Replace(good, bad), line, cause);

    [Theory]
    [InlineData("LINKS> 2", "LINKS> 3", 8, "ends after 2 of its 3 links")]
    [InlineData("LINKS> 2", "LINKS> 1", 8, "goes on after")]
    [InlineData("LINKS> 2", "LINKS> two", 3, "must be a number")]
    [InlineData("<NUMBER OF NODES> 3", "", 5, "lack <NUMBER OF NODES>")]
    [InlineData("100 3", "0 3", 7, "capacity above 0")]
    [InlineData("1.5 0.15", "1.5 NaN", 7, "B")]
    public void A_bad_network_is_refused(string good, string bad, int line, string cause) =>
        Inputs.AssertRefused(source => TntpFile.Read(source, Inputs.Text(Trips)), Net.Replace(good, bad), line, cause);

    [Theory]
    [InlineData("3 : 20", "", 7, "add up to 17.5")]
    [InlineData("3 : 20", "4 : 20", 7, "from 1 to 3")]
    [InlineData("3 : 20", "3 20", 7, "destination : trips")]
    [InlineData("Origin 1", "", 5, "'Origin'")]
    [InlineData("ZONES> 3", "ZONES> 4", 1, "3 nodes")]
    public void A_bad_trip_table_is_refused(string good, string bad, int line, string cause) =>
        Inputs.AssertRefused(source => TntpFile.Read(Inputs.Text(Net), source), Trips.Replace(good, bad), line, cause);

    [SeededProperty]
    public void Any_mutation_gives_a_model_or_a_format_error(Seed seed)
    {
        Mutations.Check(seed, Freight, source => MultiflowFile.Read(source));
        Mutations.Check(seed, Net, source => TntpFile.Read(source, Inputs.Text(Trips)));
        Mutations.Check(seed, Trips, source => TntpFile.Read(Inputs.Text(Net), source));
    }
}
