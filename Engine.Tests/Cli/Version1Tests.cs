using System.Text.Json;
using Boxstep.Cli;

namespace Boxstep.Tests;

/// <summary>
/// What the first release promised. The folder Version1 holds files that it wrote, and their problems. They are never
/// written again: a later release may add to the formats, but must open these and go on writing all that they hold.
/// </summary>
public sealed class Version1Tests : IDisposable
{
    private const string CommonFlags =
        "--json --time-limit --gap --threads --box --plot --solution --start-from --repeat";

    private readonly ScratchFolder folder = new();

    public static TheoryData<string, string> Solutions => new()
    {
        { "lp", "lp workshop.lp" },
        { "lp-dec", "lp plants.lp --dec plants.dec" },
        { "flow", "flow pipelines.min" },
        { "flow-resources", "flow contracts.min" },
        { "pmedian", "pmedian villages.csv --p 2" },
        { "multiflow", "multiflow freight.txt" },
        { "design", "design town_net.tntp town_trips.tntp" },
        { "traffic", "traffic town_net.tntp town_trips.tntp" },
        { "two-stage", "two-stage bakery.cor bakery.tim bakery.sto" },
    };

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Solutions))]
    public void A_stored_solution_starts_a_solve_without_a_warning(string name, string command)
    {
        var run = Run(command, "--json", "--start-from", Stored($"{name}.json"));
        var objective = Parse(Stored($"{name}.json")).GetProperty("objective").GetDouble();
        Assert.Equal((0, ""), (run.ExitStatus, run.Error));
        Assert.Equal(objective, run.Number("objective"), 2e-6 * Math.Abs(objective));
        if (name is "lp" or "flow")
            Assert.Equal(0, run.Number("pivots"));
    }

    [Theory]
    [MemberData(nameof(Solutions))]
    public void Every_cell_of_a_stored_solution_is_read_as_it_was_written(string name, string command)
    {
        var saved = SavedSolution.Read(Stored($"{name}.json"), command.Split(' ')[0]);
        foreach (var table in Parse(Stored($"{name}.json")).GetProperty("tables").EnumerateObject())
        {
            // Its names repeat, once for each scenario, so no start is read from it.
            if (table.Name == "secondStageVariables")
                continue;
            JsonElement[] items = [.. table.Value.EnumerateArray()];
            var count = items.Length;
            foreach (var column in items[0].EnumerateObject())
            {
                var (key, cells) = (column.Name, items.Select(item => item.GetProperty(column.Name)));
                if (column.Value.ValueKind == JsonValueKind.Number)
                    Assert.Equal(cells.Select(c => c.GetDouble()), saved.Numbers(table.Name, key, count, Name));
                else
                    Assert.Equal(cells.Select(c => c.GetString()), saved.Texts(table.Name, key, count, Name));
            }

            string Name(int i) => items[i].GetProperty("name").GetString();
        }
    }

    [Theory]
    [MemberData(nameof(Solutions))]
    public void Every_table_and_column_is_still_written(string name, string command)
    {
        var (json, csv) = (folder.PathOf("now.json"), folder.PathOf("now.csv"));
        Run(command, "--solution", json);
        Run(command, "--solution", csv);
        Assert.Superset(Shape(Parse(Stored($"{name}.json"))).ToHashSet(), Shape(Parse(json)).ToHashSet());

        var (then, now) = (File.ReadAllLines(Stored($"{name}.csv")), File.ReadAllLines(csv));
        Assert.StartsWith($"{then[0]},", $"{now[0]},");
        Assert.Superset(TableNames(then), TableNames(now));

        static HashSet<string> TableNames(string[] rows) => [.. rows.Select(row => row.Split(',')[0])];
    }

    [Theory]
    [MemberData(nameof(Solutions))]
    public void The_report_keeps_its_keys(string name, string command)
    {
        string[] own =
            name switch { "pmedian" => ["openSites", "partlyOpenSites"], "flow-resources" => ["by"], _ => [] };
        Assert.Superset(
            new HashSet<string>(
            [
                "status", "objective", "bound", "solveSeconds", "firstSolveSeconds", "pivots", "oracleCalls", "boxes",
                "searchNodes", .. own,
            ]),
            Run(command, "--json").Json.EnumerateObject().Select(key => key.Name).ToHashSet());
    }

    [Theory]
    [InlineData("lp", "--dec --method --no-presolve --changes --export")]
    [InlineData("flow", "--method --by --changes --export")]
    [InlineData("pmedian", "--p --integer --weight --decimal --export")]
    [InlineData("multiflow", "--export")]
    [InlineData("design", "--budget --export")]
    [InlineData("traffic", "")]
    [InlineData("two-stage", "--sample --seed --export")]
    public void A_verb_keeps_its_flags(string verb, string own) => Assert.Superset(
        $"{CommonFlags} {own}".TrimEnd().Split(' ').ToHashSet(),
        VerbList.Create().Single(v => v.Command.Name == verb).Command.Options.Select(flag => flag.Name).ToHashSet());

    [Fact]
    public void The_statuses_keep_their_spelling() => Assert.Superset(
        new HashSet<string>(
            ["optimal", "infeasible", "unbounded", "time-limit", "canceled", "iteration-limit", "stalled"]),
        Enum.GetValues<SolveStatus>().Select(Spelling.Of).ToHashSet());

    [Fact]
    public void A_stored_basis_gives_every_status_and_needs_no_pivot()
    {
        var program = LpFile.Read(Stored("problems/mixed.lp"));
        var solver = new SimplexSolver(program);
        BasisFile.Read(Stored("mixed.bas"), solver);
        Assert.Equal(
            [BasisStatus.AtUpper, BasisStatus.Basic, BasisStatus.Basic, BasisStatus.AtLower],
            program.Variables.Select(solver.GetBasisStatus));
        Assert.Equal(
            [BasisStatus.AtUpper, BasisStatus.AtLower, BasisStatus.Basic],
            program.Constraints.Select(solver.GetBasisStatus));
        Assert.Equal(0, solver.Solve().Statistics.Pivots);

        BasisFile.Write(solver, folder.PathOf("now.bas"));
        Assert.Equal(File.ReadAllText(Stored("mixed.bas")), File.ReadAllText(folder.PathOf("now.bas")));
    }

    private static string Stored(string name) => Repository.PathOf($"Engine.Tests/Cli/Version1/{name}");

    private static JsonElement Parse(string path) => JsonElement.Parse(File.ReadAllText(path));

    private static CommandRun Run(string command, params string[] options) => CommandRun.Of(
        [.. command.Split(' ').Select(word => word.Contains('.') ? Stored($"problems/{word}") : word), .. options]);

    /// <summary>The path and the kind of every value, as in "tables/arcs/flow/Number".</summary>
    private static IEnumerable<string> Shape(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Object =>
            element.EnumerateObject().SelectMany(key => Shape(key.Value).Select(s => $"{key.Name}/{s}")),
        JsonValueKind.Array => element.EnumerateArray().SelectMany(Shape),
        var kind => [$"{kind}"],
    };
}
