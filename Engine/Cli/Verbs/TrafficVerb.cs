namespace Boxstep.Cli;

/// <summary><c>boxstep traffic</c>: the user equilibrium of a road network.</summary>
internal sealed class TrafficVerb : RoadVerb
{
    public TrafficVerb()
        : base(
            "traffic", "Find the user equilibrium of a road network", Takes.Driver | Takes.StartFrom,
            "traffic town_net.tntp town_trips.tntp --solution flows.csv",
            "traffic town_net.tntp town_trips.tntp --gap 1e-4")
    {
    }

    public override Answer Run(Invocation run)
    {
        var roads = ReadRoads(run);
        var start = RoutingAnswer.ReadStart(run, "links", roads.Links.Count);
        return run.Solve(
            () => new TrafficSolver(roads, run.DriverOptions).Solve(start, run.Progress, run.Token),
            result => RoutingAnswer.Of(result, roads, links => links.Add("time", a => result.Times[a])));
    }
}
