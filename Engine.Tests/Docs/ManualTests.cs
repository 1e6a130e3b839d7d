using System.Text.RegularExpressions;

namespace Boxstep.Tests;

public class ManualTests
{
    public static TheoryData<string> Pages =>
    [
        "README.md", "Engine/Packaging/README.md", "Engine/Cli/README.md",
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(page => $"docs/{Path.GetFileName(page)}"),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_example_stands_in_a_test(string page)
    {
        var files = Directory.GetFiles(Repository.PathOf("Engine.Tests/Docs"));
        var tests = Array.ConvertAll(files, file => Bare(File.ReadAllText(file)));
        var examples = Regex.Matches(
            File.ReadAllText(Repository.PathOf(page)), "```(?:csharp|cs|c#)\r?\n(.*?)```", RegexOptions.Singleline);
        Assert.All(examples, example => Assert.True(
            tests.Any(test => test.Contains(Bare(example.Groups[1].Value), StringComparison.Ordinal)), example.Value));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file(string page)
    {
        var path = Repository.PathOf(page);
        var prose = Regex.Replace(File.ReadAllText(path), "```.*?```|`[^`]*`", "", RegexOptions.Singleline);
        Assert.All(Regex.Matches(prose, @"\]\((?!https?:)([^)#]+)"), link => Assert.True(
            Path.Exists(Path.Combine(Path.GetDirectoryName(path), link.Groups[1].Value)), link.Value));
    }

    [Theory]
    [InlineData("Engine/Packaging/README.md")]
    [InlineData("Engine/Cli/README.md")]
    public void A_packages_readme_has_no_link_into_the_checkout(string page) =>
        Assert.DoesNotMatch(@"\]\((?!https:)", File.ReadAllText(Repository.PathOf(page)));

    [Fact]
    public void The_readmes_first_command_proves_its_answer()
    {
        var line = File.ReadLines(Repository.PathOf("README.md"))
            .First(text => text.StartsWith("dotnet run", StringComparison.Ordinal));
        var words = line.Split(" -- ")[1].Split(' ')
            .Select(word => word.Contains('/') ? Repository.PathOf(word) : word);
        var run = CommandRun.Of([.. words, "--json"]);
        Assert.Equal(("optimal", 5), (run.Status, run.Json.GetProperty("openSites").GetArrayLength()));
        Assert.Equal(run.Number("objective"), run.Number("bound"), 1e-6 * run.Number("objective"));
    }

    private static string Bare(string code) =>
        string.Join('\n', code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
}
