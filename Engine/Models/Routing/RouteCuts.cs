namespace Boxstep;

/// <summary>
/// The subproblem of every routing model: shortest routes, when arc a costs its base length plus the price yₐ. One
/// subproblem is one origin. A component is a commodity, whose cut is its path, or a whole origin, whose cut is its
/// tree. Its weight is its demand, so a cut's slope is the share of that demand on each arc.
/// </summary>
internal sealed class RouteCuts
{
    /// <summary>
    /// Paths make the sparser local problem, and need fewer rounds. Trees win only when an origin has so many
    /// commodities that tracing their paths takes far longer than finding them.
    /// </summary>
    private const int CommoditiesPerTree = 400;

    private readonly Digraph graph;
    private readonly double[] baseLengths;
    private readonly double[] lengths;
    private readonly Commodity[] commodities;
    private readonly Origin[] origins;
    private readonly Workspace?[] workspaces;
    private readonly bool usesTrees;

    public RouteCuts(Digraph graph, double[] baseLengths, ReadOnlySpan<Commodity> commodities)
    {
        (this.graph, this.baseLengths, this.commodities) = (graph, baseLengths, commodities.ToArray());
        lengths = new double[graph.ArcCount];
        origins = GroupByOrigin(commodities, graph.NodeCount);
        workspaces = new Workspace[OracleRunner.MostBatches];
        usesTrees = commodities.Length > (long)CommoditiesPerTree * origins.Length;
    }

    public int OriginCount => origins.Length;

    public int ComponentCount => usesTrees ? origins.Length : commodities.Length;

    /// <summary>Takes over the demands, and sets the components' weights.</summary>
    /// <returns>
    /// For each component, whether its cuts no longer hold. A path holds for any demand; a tree does not.
    /// </returns>
    public bool[] SetDemands(ReadOnlySpan<Commodity> current, BoxstepProblem problem)
    {
        var isStale = new bool[ComponentCount];
        for (var o = 0; o < origins.Length; o++)
        {
            var total = 0.0;
            foreach (var k in origins[o].Commodities)
            {
                if (usesTrees)
                    isStale[o] |= commodities[k] != current[k];
                else
                    problem.SetWeight(k, current[k].Demand);
                commodities[k] = current[k];
                total += current[k].Demand;
            }
            if (usesTrees)
                problem.SetWeight(o, total);
        }
        return isStale;
    }

    public void SetPrices(ReadOnlySpan<double> prices)
    {
        for (var a = 0; a < lengths.Length; a++)
            lengths[a] = baseLengths[a] + prices[a];
    }

    /// <summary>Reports the cuts of one origin. A demand that has no path at all makes Y empty.</summary>
    public void Report(int origin, CutWriter cuts)
    {
        var work = workspaces[cuts.Worker] ??= new Workspace(graph);
        var (node, members, targets) = origins[origin];
        work.Paths.SearchNonNegative(node, lengths, targets);
        var distances = work.Paths.Distances;
        foreach (var k in members)
        {
            if (commodities[k].Demand > 0 && double.IsInfinity(distances[commodities[k].Destination]))
            {
                cuts.AddFeasibilityCut(-1, [], []);
                return;
            }
        }

        if (usesTrees)
            ReportTree(origin, work, cuts);
        else
            ReportPaths(members, work, cuts);
    }

    /// <summary>The flow on each arc under these weights. Cuts of other components are passed over.</summary>
    public void Load(ReadOnlySpan<WeightedCut> cuts, Span<double> flows)
    {
        flows.Clear();
        foreach (var (cut, weight) in cuts)
        {
            if (cut.Component < ComponentCount)
                cut.Function.AddSlopeTo(flows, weight);
        }
    }

    /// <summary>Shows the last check how far these weights miss the demands, at what their routes cost.</summary>
    public void ShowDemands(ref OptimalityCheck check, ReadOnlySpan<WeightedCut> cuts, double[] prices)
    {
        var carried = new (double Amount, double Price)[ComponentCount];
        foreach (var (cut, weight) in cuts)
        {
            if (cut.Component < ComponentCount)
                carried[cut.Component] = (carried[cut.Component].Amount + weight, cut.Function.ValueAt(prices));
        }
        for (var c = 0; c < carried.Length; c++)
        {
            var demand = usesTrees ? origins[c].Commodities.Sum(k => commodities[k].Demand) : commodities[c].Demand;
            check.AddViolation(Math.Abs(carried[c].Amount - demand), demand, carried[c].Price, largestEntry: 1);
        }
    }

    /// <summary>The paths under these weights, by commodity. It may be called after the demands have changed.</summary>
    public CommodityRoute[] Routes(WeightedCut[] cuts, Commodity[] demands)
    {
        var routes = new List<CommodityRoute>();
        var arcInto = new int[graph.NodeCount];
        foreach (var (cut, weight) in cuts.Where(weighted => weighted.Cut.Component < ComponentCount))
        {
            foreach (var a in cut.Coordinates)
                arcInto[graph.Heads[a]] = a;
            var members = usesTrees ? origins[cut.Component].Commodities : [cut.Component];
            var share = weight / members.Sum(k => demands[k].Demand);
            foreach (var k in members.Where(k => demands[k].Demand > 0))
            {
                var arcs = new Stack<int>();
                for (var node = demands[k].Destination; node != demands[k].Origin; node = graph.Tails[arcs.Peek()])
                    arcs.Push(arcInto[node]);
                routes.Add(new CommodityRoute(k, [.. arcs], share * demands[k].Demand));
            }
        }

        // Different trees may share a path.
        return [.. routes.GroupBy(route => (route.Commodity, string.Join(' ', route.Arcs)))
            .Select(same => new CommodityRoute(
                same.Key.Commodity, [.. same.First().Arcs], same.Sum(route => route.Flow)))
            .OrderBy(route => route.Commodity)];
    }

    private void ReportPaths(int[] members, Workspace work, CutWriter cuts)
    {
        var arcInto = work.Paths.PredecessorArcs;
        var tails = graph.Tails;
        foreach (var k in members)
        {
            var (cost, count) = (0.0, 0);
            for (var a = arcInto[commodities[k].Destination]; a >= 0; a = arcInto[tails[a]])
            {
                work.Arcs[count++] = a;
                cost += baseLengths[a];
            }
            cuts.AddCut(k, cost, work.Arcs.AsSpan(0, count), work.Ones.AsSpan(0, count));
        }
    }

    private void ReportTree(int origin, Workspace work, CutWriter cuts)
    {
        var total = 0.0;
        foreach (var k in origins[origin].Commodities)
        {
            work.Load[commodities[k].Destination] += commodities[k].Demand;
            total += commodities[k].Demand;
        }

        // Leaves first, each node hands its load to its parent.
        var arcInto = work.Paths.PredecessorArcs;
        var reached = work.Paths.Reached;
        var (cost, count) = (0.0, 0);
        for (var r = reached.Length - 1; r > 0; r--)
        {
            var (load, a) = (work.Load[reached[r]], arcInto[reached[r]]);
            if (load == 0)
                continue;
            work.Load[reached[r]] = 0;
            work.Load[graph.Tails[a]] += load;
            (work.Arcs[count], work.Shares[count++]) = (a, load / total);
            cost += baseLengths[a] * load / total;
        }
        work.Load[reached[0]] = 0;
        cuts.AddCut(origin, cost, work.Arcs.AsSpan(0, count), work.Shares.AsSpan(0, count));
    }

    private static Origin[] GroupByOrigin(ReadOnlySpan<Commodity> commodities, int nodeCount)
    {
        var members = new List<int>?[nodeCount];
        for (var k = 0; k < commodities.Length; k++)
            (members[commodities[k].Origin] ??= []).Add(k);
        var origins = new List<Origin>();
        for (var node = 0; node < nodeCount; node++)
        {
            if (members[node] is not { } list)
                continue;
            origins.Add(new Origin(node, [.. list], new int[list.Count]));
            for (var m = 0; m < list.Count; m++)
                origins[^1].Targets[m] = commodities[list[m]].Destination;
        }
        return [.. origins];
    }

    private readonly record struct Origin(int Node, int[] Commodities, int[] Targets);

    private sealed class Workspace(Digraph graph)
    {
        public ShortestPaths Paths { get; } = new(graph);

        public int[] Arcs { get; } = new int[graph.NodeCount];

        public double[] Ones { get; } = [.. Enumerable.Repeat(1.0, graph.NodeCount)];

        public double[] Shares { get; } = new double[graph.NodeCount];

        public double[] Load { get; } = new double[graph.NodeCount];
    }
}
