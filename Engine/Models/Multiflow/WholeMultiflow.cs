namespace Boxstep;

/// <summary>
/// Multicommodity flow as one linear program, with one flow for each origin. It settles a solve whose prices are so
/// large beside the optimum that the Lagrangian has too few digits left for a proof.
/// </summary>
internal sealed class WholeMultiflow
{
    private readonly MultiflowProblem problem;
    private readonly Constraint[] capacities;
    private readonly List<(int Origin, int Arc, Variable Flow)> variables;

    public WholeMultiflow(MultiflowProblem problem)
    {
        this.problem = problem;
        capacities = [.. problem.CapacityArray.Select(
            (capacity, a) => Program.AddConstraint(double.NegativeInfinity, capacity, $"capacity_{a + 1}"))];
        variables = RoutingProgram.AddFlows(
            Program, problem.Graph, problem.CommodityArray, capacities, a => problem.CostArray[a]);
    }

    public LinearProgram Program { get; } = new() { Name = "multiflow" };

    /// <summary>The entries, rows and columns of the program, at most.</summary>
    public static long Size(MultiflowProblem problem) => problem.Graph.ArcCount +
        problem.CommodityArray.DistinctBy(commodity => commodity.Origin).Count() *
        (4L * problem.Graph.ArcCount + problem.Graph.NodeCount);

    /// <param name="work">What the decomposition has taken.</param>
    /// <param name="deadline">When to stop.</param>
    /// <returns>Null unless the simplex method finds an optimum whose paths carry every demand.</returns>
    public RoutingSolution? Solve(ModelStatistics work, Deadline deadline)
    {
        var result = new SimplexSolver(Program).Solve(deadline);
        if (result.Status != SolveStatus.Optimal || Decompose(result) is not { } routes)
            return null;
        var flows = new double[problem.Graph.ArcCount];
        foreach (var route in routes)
        {
            foreach (var a in route.Arcs)
                flows[a] += route.Flow;
        }
        var prices = Array.ConvertAll(capacities, capacity => Math.Max(0, -result.Dual(capacity)));
        return new RoutingSolution(
            SolveStatus.Optimal, result.Objective, prices, work.After(result),
            (VectorKernels.Dot(problem.CostArray, flows), flows, new Lazy<CommodityRoute[]>(routes)));
    }

    /// <summary>Splits each origin's flow into paths. Null if a demand is missed.</summary>
    private CommodityRoute[]? Decompose(SimplexResult result)
    {
        var (graph, commodities) = (problem.Graph, problem.CommodityArray);
        var (paths, routes) = (new ShortestPaths(graph), new List<CommodityRoute>());
        var byOrigin = variables.ToLookup(variable => variable.Origin);
        foreach (var members in Enumerable.Range(0, commodities.Length).GroupBy(k => commodities[k].Origin))
        {
            var flows = new double[graph.ArcCount];
            foreach (var (_, a, flow) in byOrigin[members.Key])
                flows[a] = result.Value(flow);
            var rounding = OptimalityCheck.RowRounding * members.Sum(k => commodities[k].Demand);
            foreach (var k in members)
            {
                var left = commodities[k].Demand;
                while (left > 0 && FindPath(paths, flows, commodities[k]) is { } arcs)
                {
                    var amount = arcs.Select(a => flows[a]).Append(left).Min();
                    foreach (var a in arcs)
                        flows[a] -= amount;
                    left -= amount;
                    routes.Add(new CommodityRoute(k, arcs, amount));
                }
                if (left > rounding)
                    return null;
            }
        }
        return [.. routes.OrderBy(route => route.Commodity)];
    }

    /// <summary>The cheapest path on the arcs that still have flow; null if there is none.</summary>
    private int[]? FindPath(ShortestPaths paths, double[] flows, Commodity commodity)
    {
        double[] lengths = [.. flows.Select((flow, a) => flow > 0 ? problem.CostArray[a] : double.PositiveInfinity)];
        paths.Search(commodity.Origin, lengths, [commodity.Destination]);
        if (double.IsInfinity(paths.Distances[commodity.Destination]))
            return null;
        var arcs = new Stack<int>();
        for (var node = commodity.Destination; node != commodity.Origin; node = problem.Graph.Tails[arcs.Peek()])
            arcs.Push(paths.PredecessorArcs[node]);
        return [.. arcs];
    }
}
