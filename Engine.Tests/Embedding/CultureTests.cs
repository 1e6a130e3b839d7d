using System.Globalization;
using System.Text.RegularExpressions;

namespace Boxstep.Tests;

public class CultureTests
{
    /// <summary>Spells every part of a number in its own way, whether or not the system has culture data.</summary>
    private static CultureInfo Foreign => new("")
    {
        NumberFormat =
        {
            NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−", PositiveSign = "＋",
            PositiveInfinitySymbol = "∞", NegativeInfinitySymbol = "−∞", NaNSymbol = "?",
            PercentDecimalSeparator = ",",
        },
    };

    [Theory]
    [InlineData("lp workshop.lp", "--export whole.mps")]
    [InlineData("lp plants.lp --dec plants.dec", "--export whole.lp --plot plot.svg")]
    [InlineData("flow pipelines.min", "--export whole.lp")]
    [InlineData("flow contracts.min", "--export whole.mps")]
    [InlineData("pmedian towns.csv --p 4", "--export whole.mps --plot plot.svg")]
    [InlineData("multiflow freight.txt", "--export whole.lp")]
    [InlineData("design town_net.tntp town_trips.tntp", "--export whole.lp")]
    [InlineData("traffic town_net.tntp town_trips.tntp", "--plot plot.svg")]
    [InlineData("two-stage bakery.cor bakery.tim bakery.sto", "--export whole.mps")]
    public void Summaries_and_files_are_the_same_in_any_culture_and_on_any_threads(string command, string outputs)
    {
        string[] Run(CultureInfo culture, string threads, string solution)
        {
            using var folder = new ScratchFolder();
            CultureInfo.CurrentCulture = culture;
            var run = CommandRun.Of(
            [
                .. Words(command, Samples.PathOf), .. Words($"{outputs} --solution {solution}", folder.PathOf),
                .. command == "lp workshop.lp" ? Array.Empty<string>() : ["--threads", threads],
            ]);
            Assert.True(run.ExitStatus == 0, run.Error);
            return
            [
                Regex.Replace(run.Output, @"[\d.]+ m?s\b", "some time"),
                .. folder.FileNames.Select(name => File.ReadAllText(folder.PathOf(name))),
            ];
        }

        foreach (var solution in new[] { "solution.json", "solution.csv" })
            Assert.Equal(Run(CultureInfo.InvariantCulture, "1", solution), Run(Foreign, "4", solution));
    }

    private static IEnumerable<string> Words(string line, Func<string, string> pathOf) =>
        line.Split(' ').Select(word => word.Contains('.') ? pathOf(word) : word);
}
