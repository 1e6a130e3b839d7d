namespace Boxstep.Bench;

/// <summary>Reruns Tables 1 to 5, prints them as Markdown, and draws the work against β.</summary>
internal static class PaperReport
{
    public static void Run(string picture)
    {
        var curves = new List<WorkCurve>();
        foreach (var experiment in PaperInstances.All())
        {
            Console.WriteLine($"\n### {experiment.Name}: {experiment.Subject}\n");
            var (curve, bestSize) = BoxSizes(experiment);
            Tactics(experiment, bestSize);
            if (experiment.Sizes[0] != bestSize)
                Tactics(experiment, experiment.Sizes[0]);
            curves.Add(curve);
        }
        SteepestAscent();
        Hybrid();
        WorkPlot.Write(picture, curves);
        Console.WriteLine($"\nThe picture is {picture}.");
    }

    private static (WorkCurve Curve, double BestSize) BoxSizes(Experiment experiment)
    {
        var settings = experiment.Settings;
        var fixedBoxes = experiment.Sizes.Select(size => settings with { FixedBox = size });
        var work = Measurement.Compare(experiment, [.. fixedBoxes, settings, new() { Master = BoxstepMaster.Box }]);
        var rows = experiment.Sizes.Zip(work, (size, measured) => (Size: size, Work: measured)).ToList();
        var (withPapersCuts, adaptive) = (work[^2], work[^1]);

        Console.WriteLine($"| β {Measurement.Header}\n|---|---|---|---|---|---|");
        rows.ForEach(row => Console.WriteLine($"| {(double.IsFinite(row.Size) ? row.Size : "∞")} {row.Work}"));
        Console.WriteLine($"| adaptive, the paper's cuts {withPapersCuts}");
        Console.WriteLine($"| default {adaptive}");

        rows.RemoveAll(row => !row.Work.IsSolved);
        var best = rows.MinBy(row => row.Work.Milliseconds);
        var ratio = adaptive.Milliseconds / best.Work.Milliseconds;
        Console.WriteLine($"\nThe default takes {ratio:0.00} times as long as β = {best.Size}.");
        var points = rows.Where(row => double.IsFinite(row.Size))
            .Select(row => (row.Size, row.Work.Milliseconds / adaptive.Milliseconds));
        return (new WorkCurve(experiment.Name, [.. points]), best.Size);
    }

    /// <summary>The paper's open questions, at one β: when to save cuts, and when to search along the line.</summary>
    private static void Tactics(Experiment experiment, double size)
    {
        Console.WriteLine($"\n| cuts, β = {size} | calls | ms | calls with line search | ms |\n|---|---|---|---|---|");
        var retentions = Enum.GetValues<CutRetention>();
        var choices =
            from retention in retentions
            from searches in (bool[])[false, true]
            select experiment.Settings with { FixedBox = size, CutRetention = retention, LineSearch = searches };
        foreach (var (retention, pair) in retentions.Zip(Measurement.Compare(experiment, [.. choices]).Chunk(2)))
        {
            var (plain, searched) = (pair[0], pair[1]);
            Console.WriteLine(
                $"| {retention} | {plain.OracleCalls:0.#} | {plain.Milliseconds:0.00} " +
                $"| {searched.OracleCalls:0.#} | {searched.Milliseconds:0.00} |");
        }
    }

    /// <summary>
    /// A box too small to see beyond the nearest kinks gives the steepest direction, and the search its best step.
    /// </summary>
    private static void SteepestAscent()
    {
        var design = PaperInstances.Design();
        var ascent = Measurement.Compare(design, [design.Settings with { FixedBox = 1e-3 }])[0];
        Console.WriteLine("\n### Steepest ascent on the problems of Table 1\n");
        Console.WriteLine($"| β {Measurement.Header}\n|---|---|---|---|---|---|");
        Console.WriteLine($"| 0.001 {ascent}");
    }

    private static void Hybrid()
    {
        Console.WriteLine("\n### Table 5 by p, with β = 1\n");
        Console.WriteLine("| p | L125 | L250 | Lmax | boxes | calls in boxes |\n|---|---|---|---|---|---|");
        foreach (var p in PaperInstances.MedianCounts)
        {
            PMedianResult After(int calls) => new PMedianSolver(
                PaperInstances.Medians(p),
                PaperInstances.Hybrid with { FixedBox = 1, OracleCallLimit = calls }).Solve();
            var whole = After(int.MaxValue);
            Console.WriteLine(
                $"| {p} | {After(126).Bound:0.0} | {After(251).Bound:0.0} | {whole.Bound:0.0} " +
                $"| {whole.Statistics.Boxes} | {Math.Max(0, whole.Statistics.OracleCalls - 251)} |");
        }
    }
}
