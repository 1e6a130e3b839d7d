namespace Boxstep.Tests;

/// <summary>What a reader lets through, however extreme, must not crash the solver or the reports after it.</summary>
public sealed class DamagedInputTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SeededProperty(MaxTest = 10)]
    public void A_damaged_model_or_script_gives_an_answer_or_a_refusal(Seed seed)
    {
        var model = Samples.PathOf("workshop.lp");
        Check(seed, File.ReadAllText(model), "lp");
        Check(seed, File.ReadAllText(Samples.PathOf("workshop-changes.txt")), "lp", model, "--changes");
    }

    [SeededProperty(MaxTest = 10)]
    public void A_damaged_table_or_start_gives_an_answer_or_a_refusal(Seed seed)
    {
        const string Table = "x,y,weight\n0,0,1\n1,5,2\n7,1,3\n4,4,1\n";
        string[] solve = ["pmedian", folder.Write("table.csv", Table), "--p", "2"];
        CommandRun.Of([.. solve, "--solution", folder.PathOf("start.json")]);
        Check(seed, Table, "pmedian", "--p", "2");
        Check(seed, File.ReadAllText(folder.PathOf("start.json")), [.. solve, "--start-from"]);
    }

    private void Check(Seed seed, string sample, params string[] before) => Mutations.Check(seed, sample, source =>
    {
        var text = (source.Reader ?? new StreamReader(source.Stream)).ReadToEnd();
        string[] after = ["--json", "--time-limit", "2", "--solution", folder.PathOf("out.json")];
        var run = CommandRun.Of([.. before, folder.Write("input", text), .. after]);
        Assert.True(run.ExitStatus == 2 ? run.Error.Contains("error: ") : run.Status.Length > 0);
    });
}
