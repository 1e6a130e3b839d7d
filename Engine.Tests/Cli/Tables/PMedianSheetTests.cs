using System.Text.RegularExpressions;
using Boxstep.Cli;

namespace Boxstep.Tests;

public class PMedianSheetTests
{
    private const string Points = "name,x,y,weight\nMühle,0,0,1250\n\"Dock, east\",1.5,-2,0.5\n";
    private const string Matrix = "customer,A,B,C,D,demand\nnorth,1,2,3,4.5,2\nsouth,5,6,7,8,3\n";

    [Fact]
    public void Points_read_the_same_however_they_were_saved()
    {
        foreach (var source in Inputs.Spellings(Points))
            AssertIsPoints(PMedianInput.Read(source));
    }

    [Theory]
    [InlineData("Name;X;Y;Weight\nMühle;0;0;1250\nDock, east;1,5;-2;0,5")]
    [InlineData("sep=;\nname;x;y;weight\nMühle;0;0;1.250\nDock, east;1,5;-2;0,5")]
    [InlineData("name;x;y;weight\nMühle;0;0;1\u00A0250,00\nDock, east;1,500;-2;0,5")]
    [InlineData("name\tx\ty\tweight\nMühle\t0\t0\t1,250\nDock, east\t1.5\t\u22122\t.5")]
    [InlineData("Depots, 2nd \"draft,,\n,,,\n\n NAME , x (km), Y_coord, Demand ,\n"
        + " Mühle , 0, 0, 1250,\n,,,,\n \"Dock, east\" , 1.5, -2, 5e-1,\n# end")]
    [InlineData("\"name\",\"x\",\"y\",\"weight\"\n\"Mühle\",\"0\",\"0\",\"1250\"\n"
        + "\"Dock, east\",\"1,5\",\"-2\",\"0,5\"")]
    [InlineData(",id,y,population,x,town,note\n0,7,0,1250,0,Mühle,12\" pipe\n"
        + "1,8,-2,0.5,1.5,\"Dock, east\",\"two\nlines\"")]
    [InlineData(",,Ort,x,y,weight\n,,Mühle,0,0,1250\n,,\"Dock, east\",1.5,-2,0.5")]
    public void Spreadsheets_spell_the_same_points_in_many_ways(string text) => AssertIsPoints(Read(text));

    [Fact]
    public void Latitude_and_longitude_give_kilometres_on_the_globe()
    {
        var table = Read("lon,lat\n179.5,0\n-179.5,0\n20,90");
        const double Degree = 6371.0088 * Math.PI / 180;
        Assert.Equal(["1", "2", "3"], table.Customers);
        Assert.Equal(Degree, table.Distances.Span[1], 1e-8);
        Assert.Equal(90 * Degree, table.Distances.Span[2], 1e-8);
    }

    [Theory]
    [InlineData("^", "")]
    [InlineData("^customer", "Minutes by road, 2nd draft\n\n")]
    [InlineData(",", ";")]
    [InlineData("(?m)^(?=.)", ",")]
    [InlineData(@"(?m)^(\w+),(.*)$", "$2,$1")]
    [InlineData("(.*)\n(.*)\n(.*)", "ID,$1\n17,$2\n18,$3")]
    [InlineData("(.*)\n(.*)\n(.*)", ",$1\n0,$2\n1,$3")]
    [InlineData("(.*)\n(.*)\n(.*)", "$1,Remarks\n$2,checked\n$3,new")]
    [InlineData("demand\n(.*)\n(.*)", "demand,Total\n$1,10.5\n$2,26\nTotal,6,8,10,12.5,5,36.5")]
    public void A_matrix_has_customers_in_rows_and_sites_in_columns(string pattern, string replacement)
    {
        var table = Read(Regex.Replace(Matrix, pattern, replacement));
        Assert.Equal(["north", "south"], table.Customers);
        Assert.Equal(["A", "B", "C", "D"], table.Sites);
        Assert.Equal([1, 2, 3, 4.5, 5, 6, 7, 8], table.Distances.ToArray());
        Assert.Equal([2, 3], table.Weights);
    }

    [Theory]
    [InlineData('.', 1.25)]
    [InlineData(',', 1250)]
    public void The_user_settles_an_ambiguous_number(char mark, double expected) => Assert.Equal(
        [expected], PMedianInput.Read(Inputs.Text("x;y;Sales\n0;0;1.250"), "sales", mark).Weights);

    [Theory]
    [InlineData("x,y,sales\n0,0,5", "--weight")]
    [InlineData("x\ty\n0\t1.250", "--decimal")]
    [InlineData("A,B,C,D,E\n1,2,3,4,5", "customers' names")]
    [InlineData("name,x,y\na,1,2\nSum:,1,2", "a total")]
    [InlineData("name,A,B,C,D,Remarks\na,1,2,3,4,checked", "'Remarks' holds no number")]
    [InlineData("Ort,Breite,Länge\nA,47,8", "read as a site")]
    [InlineData("name,x,y,weight,capacity,remark\na,1,2,3,4,new", "these numbers are left out: 'capacity'")]
    [InlineData("name,A,B,C,D,Total\na,1,2,3,4,10", "'Total' is taken for a total")]
    public void What_may_be_misread_is_reported(string text, string warning)
    {
        var warnings = new List<string>();
        PMedianInput.Read(Inputs.Text(text, warnings));
        Assert.Contains(warning, Assert.Single(warnings));
    }

    [Theory]
    [InlineData("x;y\n0;0\n1.250;3", 3, "--decimal")]
    [InlineData("x;y\n0,5;0\n1.5;3", 3, "'0,5' in line 2")]
    [InlineData("x,y\n\n0,NaN", 3, "'y' needs a finite number")]
    [InlineData("name,x,y\n\"a\nb\",0,0\nc,1", 4, "is empty")]
    [InlineData("name,x,y\nDock, east,1,2", 2, "more cells than the header")]
    [InlineData("name,x,y\na,0,0\n\"b,1,2\nc,3,4", 3, "quotation mark")]
    [InlineData("name,x,y\na,0,0\na,1,2", 3, "also the name in line 2")]
    [InlineData("name,x,y\n,0,0", 2, "has no name in column 1")]
    [InlineData("x,y,weight\n0,0,-1", 2, "negative")]
    [InlineData("x,y,demand,population\n0,0,1,1", 1, "--weight")]
    [InlineData("x,y,lat,lon\n0,0,1,1", 1, "keep one pair")]
    [InlineData("lat,lon\n120,40", 2, "latitude")]
    [InlineData("name,x,z\na,0,0", 1, "one coordinate is missing")]
    [InlineData("a,0,0\nb,1,2", 1, "needs a header")]
    [InlineData("name,x,y", 1, "no rows")]
    [InlineData(",A,A\nc,1,2", 1, "column 3")]
    [InlineData(",A,B\nc,1,-2", 2, "negative")]
    [InlineData("name,A,B\nc,1,n/a\nd,1,2", 2, "'B' needs a finite number")]
    [InlineData("name,A,B\nc,1,2 km", 2, "'B' needs a finite number")]
    [InlineData("customer,site,distance\nc,1,2\nd,1,3", 1, "a row for each pair")]
    [InlineData("name x y\na 0 0", 0, "no table")]
    public void A_fault_is_named_with_its_line(string text, int line, string cause) =>
        Inputs.AssertRefused(source => PMedianInput.Read(source), text, line, cause);

    [Fact]
    public void A_line_of_countless_cells_is_refused_before_it_is_cut_up() => Inputs.AssertRefused(
        source => PMedianInput.Read(source), $"x,y\n\n{new string(',', 1_000_000)}1", 3, "more than 1000000 cells");

    [SeededProperty(MaxTest = 50)]
    public void A_damaged_file_gives_a_table_or_a_format_error(Seed seed)
    {
        Mutations.Check(seed, Points, source => PMedianInput.Read(source));
        Mutations.Check(seed, Matrix, source => PMedianInput.Read(source));
        Mutations.Check(seed, "lat;lon\n47,5;8\n-3;1,25\n", source => PMedianInput.Read(source));
    }

    private static DistanceTable Read(string text) => PMedianInput.Read(Inputs.Text(text));

    private static void AssertIsPoints(DistanceTable table)
    {
        Assert.Equal(["Mühle", "Dock, east"], table.Sites);
        Assert.Equal([0, 2.5, 2.5, 0], table.Distances.ToArray());
        Assert.Equal([1250, 0.5], table.Weights);
    }
}
