namespace Boxstep;

/// <summary>
/// The arcs of multicommodity flow: linear costs up to a capacity. Their side of the Lagrangian is just -capacity·y,
/// for y ≥ 0.
/// </summary>
internal sealed class SharedCapacities(MultiflowProblem problem) : IArcCosts
{
    /// <summary>By what part of itself a capacity may be exceeded; a little above what the driver lets pass.</summary>
    private const double Overload = 3 * DriverTolerances.Balance;

    /// <summary>The price to expect of a full arc, as a share of the mean cost.</summary>
    private const double UsualPrice = 0.2;

    /// <summary>Keeps the ceiling clear of the dearest routing, whatever the rounding errors.</summary>
    private const double Margin = 1.01;

    public double[] BaseLengths => problem.CostArray;

    public int ComponentCount => 0;

    public Predicate<int> Describe(BoxstepProblem outer)
    {
        var mean = OrdinaryCosts.Mean(BaseLengths, OrdinaryCosts.Limit(BaseLengths));
        for (var a = 0; a < BaseLengths.Length; a++)
        {
            var isLimited = double.IsFinite(problem.CapacityArray[a]);
            outer.SetBounds(a, 0, isLimited ? double.PositiveInfinity : 0);
            outer.SetLinearTerm(a, isLimited ? -problem.CapacityArray[a] : 0);
            outer.SetScale(a, UsualPrice * mean);
        }
        return _ => true;
    }

    public void Report(ReadOnlySpan<double> point, int first, CutWriter cuts)
    {
    }

    public double? CostOf(ReadOnlySpan<double> flows)
    {
        var cost = 0.0;
        for (var a = 0; a < flows.Length; a++)
        {
            if (flows[a] > problem.CapacityArray[a] * (1 + Overload) + DriverTolerances.SameNumber)
                return null;
            cost += problem.CostArray[a] * flows[a];
        }
        return cost;
    }

    public void Show(ref OptimalityCheck check, ReadOnlySpan<double> flows, double cost, ReadOnlySpan<double> prices)
    {
        for (var a = 0; a < flows.Length; a++)
        {
            check.AddValue(problem.CostArray[a], flows[a], 0, double.PositiveInfinity);
            var price = prices.IsEmpty ? 0 : prices[a];
            check.AddViolation(flows[a] - problem.CapacityArray[a], flows[a], price, largestEntry: 1);
        }
    }

    /// <summary>More than any routing on simple paths costs: such a path leaves each node once at most.</summary>
    public double Ceiling()
    {
        var dearest = new double[problem.Graph.NodeCount];
        for (var a = 0; a < BaseLengths.Length; a++)
            dearest[problem.Graph.Tails[a]] = Math.Max(dearest[problem.Graph.Tails[a]], BaseLengths[a]);
        var demand = problem.CommodityArray.Sum(commodity => commodity.Demand);
        return CostScale.Unit(BaseLengths) + Margin * dearest.Sum() * demand;
    }
}
