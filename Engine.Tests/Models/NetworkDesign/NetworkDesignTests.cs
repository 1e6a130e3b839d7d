namespace Boxstep.Tests;

public class NetworkDesignTests
{
    private static readonly double[] Breakpoints = [0, 0.5, 1, 1.5, 2, 3];

    [SeededProperty(MaxTest = 150)]
    public void Decomposition_equals_the_whole_program_after_any_edits(Seed seed)
    {
        var random = seed.NewRandom();
        var roads = RoutingChecks.Roads(random);
        var problem = new NetworkDesignProblem(roads, 0.1 * random.Next(4));
        var solver = new NetworkDesignSolver(problem, RoutingChecks.AnyOptions(random));
        for (var round = 0; round < 4; round++)
        {
            Check(problem, solver.Solve());
            if (round == 0)
                problem.BudgetShare = 0.05 * random.Next(25);
            if (round == 1 && roads.Links.Count > 0)
                roads.SetCapacity(random.Next(roads.Links.Count), random.Next(1, 9));
            if (round == 2 && roads.Trips.Count > 0)
                roads.SetDemand(random.Next(roads.Trips.Count), random.Next(9));
        }
    }

    private static void Check(NetworkDesignProblem problem, NetworkDesignResult result)
    {
        if (!RoutingChecks.CheckAgainst(problem.ToLinearProgram(), result))
            return;
        var links = problem.Roads.Links;
        RoutingChecks.CheckRoutes(result, problem.Roads.Graph, problem.Roads.Trips);
        Assert.All(result.Expansions, z => Assert.InRange(z, 0, 1 + 1e-12));
        var overspent = links.Select(
            (link, a) => (result.Expansions[a] - problem.BudgetShare) * link.Length * link.Capacity);
        Assert.True(overspent.Sum() <= 1e-9);
        var time = links.Select((link, a) => ChordTime(link, result.Flows[a], result.Expansions[a])).Sum();
        Assert.Equal(result.Objective, time, 1e-9 * Math.Max(1, time));
    }

    private static double ChordTime(RoadLink link, double flow, double expansion)
    {
        var time = 0.0;
        for (var s = 0; s < 5; s++)
        {
            var (from, to) = (Breakpoints[s], Breakpoints[s + 1]);
            var part = s == 4 ? flow : Math.Min(flow, (1 + expansion) * (to - from) * link.Capacity);
            time += part * (Total(to) - Total(from)) / (to - from);
            flow -= part;
        }
        return time;

        double Total(double ratio) => ratio * link.FreeFlowTime * (1 + link.Congestion * Math.Pow(ratio, link.Power));
    }
}
