namespace Boxstep;

/// <summary>
/// The links of a traffic equilibrium. A link's price is its delay, and its component is the scalar convex problem
/// min { D(x) - y x : x ≥ 0 }, where D is the integral of the delay. The solution is the flow that causes the delay y,
/// and every flow x gives a cut, D(x) - y x.
/// </summary>
internal sealed class CongestedLinks : IArcCosts
{
    /// <summary>
    /// The tangent at a routed flow is taken at no more than this multiple of the priced flow. An overloaded link would
    /// otherwise give a huge cut.
    /// </summary>
    private const double FurthestTangent = 2;

    /// <summary>A delay, as a share of the free-flow time, whose flow stands in for a smaller priced one.</summary>
    private const double SlightDelay = 0.1;

    /// <summary>Two flows that differ by less than this share give the same tangent, near enough.</summary>
    private const double SameFlow = 1e-4;

    private readonly RoadNetwork roads;
    private readonly RoadLink[] links;
    private readonly int[] congestible;
    private readonly double[] routed;
    private double totalDemand;

    public CongestedLinks(RoadNetwork roads)
    {
        this.roads = roads;
        links = [.. roads.LinkArray];
        congestible = [.. Enumerable.Range(0, links.Length).Where(a => links[a].IsCongestible)];
        routed = new double[links.Length];
        BaseLengths = Array.ConvertAll(links, link => link.EmptyCost);
    }

    public double[] BaseLengths { get; }

    public int ComponentCount => congestible.Length;

    public Predicate<int> Describe(BoxstepProblem problem)
    {
        // No link carries more than all the demand. That limit on x never falls, so that old cuts stay within it.
        totalDemand = Math.Max(totalDemand, roads.TripArray.Sum(trip => trip.Demand));
        var (isChanged, scales) = (new bool[links.Length], DelayScales.Of(roads.LinkArray));
        for (var a = 0; a < links.Length; a++)
        {
            (isChanged[a], links[a]) = (links[a] != roads.LinkArray[a], roads.LinkArray[a]);

            // A price above the delay of all the demand gains nothing, and would cost the value its digits.
            problem.SetBounds(a, 0, links[a].DelayAt(totalDemand));
            problem.SetScale(a, scales[a]);
        }
        return component => !isChanged[congestible[component]];
    }

    /// <summary>
    /// Besides the support, a link gets the cut of the flow that was last routed on it. The two bracket the
    /// equilibrium, from the side of the prices and from that of the flows.
    /// </summary>
    public void Report(ReadOnlySpan<double> point, int first, CutWriter cuts)
    {
        for (var c = 0; c < congestible.Length; c++)
        {
            var (a, link) = (congestible[c], links[congestible[c]]);
            var priced = Math.Min(totalDemand, FlowAt(link, point[a] / (link.FreeFlowTime * link.Congestion)));
            cuts.AddCut(first + c, DelayIntegral(link, priced), [a], [-priced]);
            var slight = FlowAt(link, SlightDelay / link.Congestion);
            var other = Math.Min(routed[a], FurthestTangent * Math.Max(priced, slight));
            if (Math.Abs(other - priced) > SameFlow * other)
                cuts.AddCut(first + c, DelayIntegral(link, other), [a], [-other]);
        }
    }

    /// <summary>Beckmann's sum of the integrals of the travel times, with the fixed costs.</summary>
    public double? CostOf(ReadOnlySpan<double> flows)
    {
        flows.CopyTo(routed);
        var sum = 0.0;
        for (var a = 0; a < links.Length; a++)
            sum += BaseLengths[a] * flows[a] + DelayIntegral(links[a], flows[a]);
        return double.IsFinite(sum) ? sum : null;
    }

    /// <summary>The flow whose delay is this multiple of the delay at capacity.</summary>
    private static double FlowAt(RoadLink link, double multiple) => link.Capacity * Math.Pow(multiple, 1 / link.Power);

    private static double DelayIntegral(RoadLink link, double flow) => link.DelayAt(flow) * flow / (link.Power + 1);
}
