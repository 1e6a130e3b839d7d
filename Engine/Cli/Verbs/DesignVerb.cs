using System.CommandLine;

namespace Boxstep.Cli;

/// <summary><c>boxstep design</c>: which roads to expand.</summary>
internal sealed class DesignVerb : RoadVerb
{
    /// <summary>The least expansion that the summary's four decimals can show.</summary>
    private const double LeastShown = 5e-5;

    private readonly Option<double?> budget;

    public DesignVerb()
        : base(
            "design", "Choose the roads to expand within a budget, for the least total travel time",
            Takes.Driver | Takes.StartFrom | Takes.Export, "design town_net.tntp town_trips.tntp --budget 0.05",
            "design town_net.tntp town_trips.tntp --solution links.csv")
    {
        budget = Add(Options.Number(
            "--budget", "SHARE", "The budget, as a share of the cost of expanding every link in full [default: 0.1]",
            "from 0 to 1", share => share is >= 0 and <= 1));
    }

    public override Answer Run(Invocation run)
    {
        var roads = ReadRoads(run);
        var problem = new NetworkDesignProblem(roads, run.Get(budget) ?? 0.1);
        var start = RoutingAnswer.ReadStart(run, "links", roads.Links.Count);
        run.Export(problem.ToLinearProgram);
        return run.Solve(
            () => new NetworkDesignSolver(problem, run.DriverOptions).Solve(start, run.Progress, run.Token),
            result => Describe(result, roads));
    }

    private static Answer Describe(NetworkDesignResult result, RoadNetwork roads)
    {
        var answer = RoutingAnswer.Of(result, roads, links => links.Add("expansion", a => result.Expansions[a]));
        if (!result.HasSolution)
            return answer;
        var expanded = roads.Links
            .Zip(result.Expansions, (link, share) =>
                (From: roads.NodeNumbers[link.From], To: roads.NodeNumbers[link.To], Share: share))
            .Where(link => link.Share >= LeastShown)
            .Select(link => FormattableString.Invariant($"{link.From}-{link.To} by {link.Share:0.####}"));
        return answer with { Gist = new Detail("expanded", [.. expanded]) };
    }
}
