namespace Boxstep;

/// <summary>
/// Shows a flow and its potentials to the <see cref="OptimalityCheck"/>. Running bounds on the errors nearly always
/// settle it, so that a solve after a small edit need not read the whole network.
/// </summary>
internal sealed class FlowCheck(FlowNetwork network, ArcFlows flows)
{
    /// <summary>The relative gap within which a flow is optimal.</summary>
    private const double Gap = 1e-9;

    /// <summary>Whether the last pass over the network met an imbalance beyond rounding error.</summary>
    public bool FoundImbalance { get; private set; }

    /// <summary>Judges by what the method has kept track of. False says only that this does not settle it.</summary>
    /// <param name="objective">The cost of the flow.</param>
    /// <param name="tolerance">The most by which any reduced cost may have the wrong sign.</param>
    public bool PassesByRunningBounds(double objective, double tolerance)
    {
        var check = new OptimalityCheck(unit: 0, reach: 0, feasibility: 0);
        check.AddConstant(objective);
        check.AddViolation(flows.NeglectedImbalance, size: 0, price: 0, largestEntry: 1);

        // Whole costs make whole reduced costs. Otherwise all the flow may belong on other arcs, and gain on each.
        if (!(network.HasWholeCosts && tolerance < 0.5))
            check.AddReducedCost(tolerance, 2 * flows.Volume, 0, double.PositiveInfinity, rounding: 0);
        return check.Passes(Gap);
    }

    /// <summary>Judges by the network's own data, in one pass.</summary>
    /// <param name="potentials">The potentials.</param>
    /// <param name="corrections">What has to be added to each, beyond its last digit; empty for nothing.</param>
    /// <param name="tolerance">The size of a reduced cost that the method takes for zero.</param>
    public bool Passes(ReadOnlySpan<double> potentials, ReadOnlySpan<double> corrections, double tolerance)
    {
        var check = new OptimalityCheck(
            CostScale.Unit(network.Costs.AsSpan(0, network.ArcCount)), VectorKernels.MaxMagnitude(flows.Values),
            OptimalityCheck.SumError * flows.Volume);
        for (var arc = 0; arc < network.ArcCount; arc++)
        {
            var (lower, upper) = (network.Lowers[arc], network.Uppers[arc]);
            var reducedCost = ReducedCost(arc, potentials);
            check.AddValue(network.Costs[arc], flows[arc], lower, upper);
            if (!corrections.IsEmpty)
                reducedCost += corrections[network.Heads[arc]] - corrections[network.Tails[arc]];

            // After a correction, the tolerance is no more than the rounding error of the costs themselves.
            if (corrections.IsEmpty || Math.Abs(reducedCost) > tolerance)
                check.AddReducedCost(reducedCost, flows[arc], lower, upper, tolerance);
        }
        AddNodes(ref check, potentials);
        return flows.IsStrict ? check.PassesAtItsDuals(Gap) : check.Passes(Gap);
    }

    /// <summary>An arc's reduced cost, rounded only once however large the potentials are.</summary>
    public double ReducedCost(int arc, ReadOnlySpan<double> potentials)
    {
        var sum = new CompensatedSum(network.Costs[arc]);
        sum.Add(potentials[network.Heads[arc]]);
        sum.Add(-potentials[network.Tails[arc]]);
        return sum.Value;
    }

    private void AddNodes(ref OptimalityCheck check, ReadOnlySpan<double> potentials)
    {
        var imbalances = flows.SumImbalances();
        FoundImbalance = false;
        for (var node = 0; node < potentials.Length; node++)
        {
            var violation = Math.Abs(imbalances[node].Sum.Value) - flows.RoundingError;
            check.AddViolation(violation, imbalances[node].Size, potentials[node], largestEntry: 1);
            FoundImbalance |= violation > 0;
        }
    }
}
