using System.CommandLine;

namespace Boxstep.Cli;

/// <summary><c>boxstep pmedian</c>: which p sites to open.</summary>
internal sealed class PMedianVerb : Verb
{
    // A site counts as open or closed within this of 1 or 0.
    private const double Whole = 1e-6;

    private readonly Argument<string> file;
    private readonly Option<int?> medians;
    private readonly Option<bool> integer;
    private readonly Option<string[]> keep;
    private readonly Option<string?> weight;
    private readonly Option<string?> decimalMark;

    public PMedianVerb()
        : base(
            "pmedian", "Open the p sites that serve all customers at least cost",
            Takes.Driver | Takes.StartFrom | Takes.Export,
            "pmedian towns.csv --p 4 --integer --solution depots.csv",
            "pmedian pcb442.tsp --p 10 --plot boxes.svg")
    {
        file = AddFile("FILE", "A CSV table of points or distances, an OR-Library graph, or a TSPLIB file");
        medians = Add(Options.Count("--p", "N", "The number of sites to open [default: the file's own]"));
        integer = Add(new Option<bool>("--integer") { Description = "Open each site wholly or not at all" });
        keep = Add(new Option<string[]>("--keep")
        {
            Description = "Keep these sites open; they count towards p",
            HelpName = "SITE...",
            AllowMultipleArgumentsPerToken = true,
            Arity = ArgumentArity.OneOrMore,
        });
        weight = Add(Options.Text("--weight", "COLUMN", "The heading of the table's weights"));
        decimalMark = Add(Options.Choice("--decimal", "The table's decimal mark, if in doubt", "point", "comma"));
    }

    public override Answer Run(Invocation run)
    {
        var source = run.Source(file);
        char? mark = run.Get(decimalMark) switch { "point" => '.', "comma" => ',', _ => null };
        var table = PMedianInput.Read(source, run.Get(weight), mark);
        var sites = Summary.Count(table.Sites.Count, "site");
        var p = run.Get(medians) ?? table.MedianCount
            ?? throw new UsageException($"{source.Name} does not say how many sites to open; give --p");
        if (p > table.Sites.Count)
            throw new UsageException($"--p is {p}, but {source.Name} has only {sites}");

        var problem = table.ToProblem(p);
        if (run.Get(keep) is { Length: > 0 } names)
            problem = problem.Keeping(SitesNamed(names, table, p));
        run.Export(() =>
        {
            var program = problem.ToLinearProgram();
            foreach (var opening in program.Variables.Take(run.Get(integer) ? problem.SiteCount : 0))
                program.SetInteger(opening, true);
            return program;
        });
        var start = run.ReadStart() is { } saved ? ReadPrices(saved, table) : null;
        return run.Solve(
            () =>
            {
                var solver = new PMedianSolver(problem, run.DriverOptions);
                return run.Get(integer)
                    ? solver.SolveInteger(start, run.Progress, run.Token)
                    : solver.Solve(start, run.Progress, run.Token);
            },
            result => Answer.Of(result) with
            {
                Problem = $"{Summary.Count(table.Customers.Count, "customer")}, {sites}, p = {p}",
                Details = [.. Details(table, result)],
                Tables = () => result.HasSolution ? Tables(table, result) : [],
            });
    }

    private static HashSet<int> SitesNamed(string[] names, DistanceTable table, int p)
    {
        var places = table.Sites.Index().ToLookup(site => site.Item, site => site.Index);
        var sites = names.Select(name => places[name].ToList() switch
        {
            [var site] => site,
            [] => throw new UsageException($"--keep: there is no site {TextScanner.Quote(name)}"),
            _ => throw new UsageException($"--keep: several sites are named {TextScanner.Quote(name)}"),
        }).ToHashSet();
        return sites.Count <= p ? sites : throw new UsageException($"--keep names {sites.Count} sites, but p is {p}");
    }

    // A new customer starts at the others' mean price.
    private static double[] ReadPrices(SavedSolution saved, DistanceTable table)
    {
        var prices = saved.Numbers("customers", "price", table.Customers.Count, i => table.Customers[i], double.NaN);
        var mean = prices.Where(double.IsFinite).DefaultIfEmpty().Average();
        return Array.ConvertAll(prices, price => double.IsNaN(price) ? mean : price);
    }

    private static IEnumerable<Detail> Details(DistanceTable table, PMedianResult result)
    {
        if (!result.HasSolution)
            yield break;
        yield return new Detail("openSites", Sites(open => open >= 1 - Whole));
        yield return new Detail("partlyOpenSites", Sites(open => open is > Whole and < 1 - Whole));

        string[] Sites(Func<double, bool> isListed) => [.. table.Sites.Where((_, j) => isListed(result.Openings[j]))];
    }

    private static SolutionTable[] Tables(DistanceTable table, PMedianResult result)
    {
        var (served, distances) = (result.Assignments, table.Distances);
        return
        [
            new SolutionTable("sites", table.Sites.Count, j => table.Sites[j]).Add("open", j => result.Openings[j]),
            new SolutionTable("assignments", served.Count, k => table.Customers[served[k].Customer])
                .Add("site", k => table.Sites[served[k].Site])
                .Add("share", k => served[k].Share)
                .Add("distance", k => distances.Span[served[k].Customer * table.Sites.Count + served[k].Site]),
            new SolutionTable("customers", table.Customers.Count, i => table.Customers[i])
                .Add("price", i => result.Prices[i]),
        ];
    }
}
