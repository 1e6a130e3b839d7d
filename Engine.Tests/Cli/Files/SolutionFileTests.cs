using Boxstep.Cli;

namespace Boxstep.Tests;

public sealed class SolutionFileTests : IDisposable
{
    private const string Saved = """
        { "format": "boxstep-solution", "version": 1, "command": "test",
          "tables": { "items": [{ "name": "a", "value": 1.5 }, { "name": "b", "value": 2 }] } }
        """;

    private static readonly string[] Names = ["=1+1", "+a", "-b", "@c", "say \"hi\", twice", "Zürich"];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void No_name_becomes_a_formula_in_CSV_and_numbers_stay_numbers()
    {
        var path = Write("out.csv");
        Assert.Equal(
            [
                "table,name,value,status,note", "outcome,objective,-3,optimal,", "outcome,bound,,optimal,",
                "items,'=1+1,0,,", "items,'+a,-0.5,,", "items,'-b,-1,,", "items,'@c,-1.5,,",
                "items,\"say \"\"hi\"\", twice\",-2,,", "items,Zürich,-2.5,,", "notes,1,,,'=A1",
            ],
            File.ReadAllLines(path));
        Assert.Equal([0xEF, 0xBB, 0xBF], File.ReadAllBytes(path)[..3]);
    }

    [Fact]
    public void JSON_reads_back_by_name_for_a_problem_that_has_changed()
    {
        var warnings = new List<string>();
        var saved = SavedSolution.Read(new TextSource(Write("out.json.gz")) { OnWarning = warnings.Add }, "test");
        string[] now = ["Zürich", "new", Names[4]];
        Assert.Equal([-2.5, 7, -2], saved.Numbers("items", "value", now.Length, i => now[i], missing: 7));
        Assert.Equal(["=A1"], saved.Texts("notes", "note", 1));
        Assert.Contains("lacks 4 of these items", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", 0, "format version 1")]
    [InlineData("\"version\": 1", "\"version\": \"1\"", 0, "'version' must be a number")]
    [InlineData("\"b\"", "null", 0, "item 2 of 'items' has no text as its 'name'")]
    [InlineData(Saved, " ", 0, "the file is empty")]
    [InlineData("\"test\"", "\"flow\"", 0, "a solution of 'flow'")]
    [InlineData("boxstep-solution", "other", 0, "no .json file that --solution wrote")]
    [InlineData("1.5", "\"NaN\"", 0, "must be a finite number")]
    [InlineData("\"b\"", "\"a\"", 0, "two items of 'items' are named 'a'")]
    [InlineData("\"a\"", "\"c\"", 0, "none of the solution's items")]
    [InlineData("value", "price", 0, "has no 'value'")]
    [InlineData("] } }", "", 2, "not valid JSON")]
    public void A_start_that_does_not_fit_is_refused(string good, string bad, int line, string cause) =>
        Inputs.AssertRefused(ReadStart, Saved.Replace(good, bad), line, cause);

    [SeededProperty(MaxTest = 50)]
    public void A_damaged_solution_gives_a_start_or_a_format_error(Seed seed) =>
        Mutations.Check(seed, Saved, ReadStart);

    private static void ReadStart(TextSource source) =>
        SavedSolution.Read(source, "test").Numbers("items", "value", 1, _ => "a");

    private string Write(string name)
    {
        SolutionTable[] tables =
        [
            new SolutionTable("items", Names.Length, i => Names[i]).Add("value", i => -0.5 * i),
            new SolutionTable("notes", 1).Add("note", _ => "=A1"),
        ];
        new SolutionFile("test", new Answer(SolveStatus.Optimal) { Objective = -3 }, tables).Write(folder.PathOf(name));
        return folder.PathOf(name);
    }
}
