using static Boxstep.Tests.TraitNumbers;

namespace Boxstep.Tests;

public class BusinessRoutingTests
{
    [SeededProperty(MaxTest = 1)]
    public void Multicommodity_flow_has_the_exact_optimum(Seed seed) => Try(seed, 490, CheckMultiflow);

    [SeededProperty(MaxTest = 1)]
    public void A_design_has_the_exact_optimum(Seed seed) => Try(seed, 105, CheckDesign);

    [SeededProperty(MaxTest = 1)]
    public void An_equilibrium_is_proved_by_its_prices(Seed seed) => Try(seed, 350, CheckTraffic);

    [Fact]
    public void A_shortage_in_the_tenth_digit_of_a_demand_is_settled_on_the_whole_program()
    {
        var graph = new Digraph(nodeCount: 4, tails: [0, 0, 0, 1, 3], heads: [1, 1, 1, 2, 0]);
        Commodity[] commodities = [new(0, 1, 1883000), new(3, 0, 2), new(0, 2, 0.5), new(2, 2, 1), new(2, 0, 0)];
        var problem = new MultiflowProblem(
            graph, costs: [0, 1e5, 1e24, 4, 3], capacities: [1883000.4999, 1e30, 1e30, 9, 9], commodities);
        var result = new MultiflowSolver(problem).Solve();
        Assert.Equal((SolveStatus.Optimal, true), (result.Status, result.Statistics.SolvedWhole));
        Assert.Equal(8 + 1e5 * (1883000.5 - 1883000.4999), result.Objective, 1e-6);
        Assert.Equal([1e5, 0, 0, 0, 0], result.Prices);
        RoutingChecks.CheckRoutes(result, graph, commodities);
    }

    [Fact]
    public void A_link_that_carries_all_the_demand_has_its_delay_for_a_price()
    {
        RoadLink[] links = [new(0, 1, 19.91, 1, 1592000), new(0, 1, 0.48, 1, FreeFlowTime: 6e-12)];
        var result = new TrafficSolver(new RoadNetwork(nodeCount: 2, links, [new(0, 1, 19.9)])).Solve();
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.InRange(result.Prices[1], 0, links[1].TimeAt(19.9));
    }

    /// <summary>The capacities are those of a plan, which is feasible unless shortages can be bought.</summary>
    internal static bool CheckMultiflow(TraitNumbers numbers)
    {
        var nodes = numbers.Random.Next(3, 6);
        var (ends, commodities) = (Ring(numbers, nodes), Trips(numbers, nodes));
        var planned = new decimal[ends.Count];
        foreach (var (origin, destination, demand) in commodities)
        {
            for (var node = origin; node != destination; node = (node + 1) % nodes)
                planned[node] += (decimal)demand;
        }
        List<(double Cost, double Capacity)> arcs = [.. planned.Select(flow => (numbers.Cost(), Read(
            numbers.Has(Trait.BigM) && numbers.OneIn(2) ? flow + numbers.BigM()
            : numbers.Has(Trait.Penalties) && numbers.OneIn(2) ? flow - numbers.Shortage(flow)
            : numbers.OneIn(2) ? flow : flow + numbers.Amount())))];
        foreach (var (origin, destination, _) in commodities)
        {
            foreach (var trait in new[] { Trait.Penalties, Trait.BarredChoices }.Where(numbers.Has))
            {
                ends.Add((origin, destination));
                arcs.Add((trait == Trait.Penalties ? numbers.Penalty : numbers.Barred(), double.PositiveInfinity));
            }
        }

        var graph = new Digraph(nodes, [.. ends.Select(arc => arc.From)], [.. ends.Select(arc => arc.To)]);
        var problem = new MultiflowProblem(
            graph, [.. arcs.Select(arc => arc.Cost)], [.. arcs.Select(arc => arc.Capacity)], commodities);
        var (result, volume) = (new MultiflowSolver(problem).Solve(), nodes * commodities.Sum(k => k.Demand));
        numbers.AssertSolved(ExactSimplex.Solve(problem.ToLinearProgram()), result, volume);
        Assert.All(arcs, (arc, a) => Assert.InRange(result.Flows[a], 0, arc.Capacity * (1 + 1e-7) + 1e-11 * volume));
        RoutingChecks.CheckRoutes(result, graph, commodities, 1e-11 * volume);
        return result.Statistics.SolvedWhole;
    }

    internal static bool CheckDesign(TraitNumbers numbers)
    {
        var roads = Roads(numbers, numbers.Random.Next(2, 4));
        var problem = new NetworkDesignProblem(roads, numbers.Random.Next(5) / 10.0);
        var result = new NetworkDesignSolver(problem).Solve();
        numbers.AssertSolved(ExactSimplex.Solve(problem.ToLinearProgram()), result, volume: 0);
        Assert.All(result.Expansions, expansion => Assert.InRange(expansion, 0, 1));
        Assert.InRange(
            roads.Links.Zip(result.Expansions, (link, expansion) => link.Length * link.Capacity * expansion).Sum(),
            0, (1 + 1e-11) * problem.BudgetShare * roads.Links.Sum(link => link.Length * link.Capacity));
        return result.Statistics.SolvedWhole;
    }

    /// <summary>The program is not linear, so the reference is the Lagrangian at the result's prices.</summary>
    internal static bool CheckTraffic(TraitNumbers numbers)
    {
        var roads = Roads(numbers, numbers.Random.Next(2, 6));
        var result = new TrafficSolver(roads).Solve();
        Assert.Equal(SolveStatus.Optimal, result.Status);
        var (links, demand) = (roads.Links, roads.Trips.Sum(trip => trip.Demand));
        RoutingChecks.CheckRoutes(result, roads.Graph, roads.Trips, 1e-11 * demand);
        var bound = RoutingChecks.ShortestRouting(
            roads.Graph, roads.Trips, a => links[a].FreeFlowTime + result.Prices[a]);
        var sum = 0.0;
        foreach (var (link, flow, price) in links.Zip(result.Flows, result.Prices))
        {
            var (delay, power) = (link.FreeFlowTime * link.Congestion, link.Power);
            var priced = price == 0 ? 0 : Math.Min(demand, link.Capacity * Math.Pow(price / delay, 1 / power));
            sum += link.FreeFlowTime * flow + Integral(flow);
            bound += Integral(priced) - price * priced;

            double Integral(double x) => delay * Math.Pow(x / link.Capacity, power) * x / (power + 1);
        }
        numbers.AssertSolved((SolveStatus.Optimal, sum), result, volume: 0);
        numbers.AssertNear(sum, bound, 1.1e-6, volume: 0);
        return false;
    }

    /// <summary>A ring, whose arc i leaves node i, and some shortcuts.</summary>
    private static List<(int From, int To)> Ring(TraitNumbers numbers, int nodes) =>
    [
        .. Enumerable.Range(0, nodes).Select(node => (node, (node + 1) % nodes)),
        .. Enumerable.Range(0, numbers.Random.Next(1, nodes + 1)).Select(_ => AnyEnds(numbers, nodes)),
    ];

    /// <summary>Each origin has one trip, so that no supply of the whole program is a rounded sum.</summary>
    private static Commodity[] Trips(TraitNumbers numbers, int nodes) =>
    [
        .. Enumerable.Range(0, numbers.Random.Next(1, 6)).Select(_ => AnyEnds(numbers, nodes))
            .DistinctBy(ends => ends.From).Select(ends => new Commodity(ends.From, ends.To, Read(numbers.Amount()))),
    ];

    /// <summary>Only shortcuts are barred.</summary>
    private static RoadNetwork Roads(TraitNumbers numbers, int nodes)
    {
        RoadLink[] links = [.. Ring(numbers, nodes).Select((ends, a) => new RoadLink(
            ends.From, ends.To, Read(numbers.Has(Trait.BigM) && numbers.OneIn(3) ? numbers.BigM() : numbers.Amount()),
            numbers.Coefficient(),
            a >= nodes && numbers.Has(Trait.BarredChoices) && numbers.OneIn(2) ? Math.Min(1e30, numbers.Barred())
            : numbers.Has(Trait.Penalties) && numbers.OneIn(4) ? numbers.Penalty
            : numbers.Cost(),
            numbers.OneIn(5) ? 0 : 0.15, numbers.OneIn(3) ? 1 : 4))];
        return new RoadNetwork(nodes, links, Trips(numbers, nodes));
    }

    private static (int From, int To) AnyEnds(TraitNumbers numbers, int nodes)
    {
        var from = numbers.Random.Next(nodes);
        return (from, (from + numbers.Random.Next(1, nodes)) % nodes);
    }
}
