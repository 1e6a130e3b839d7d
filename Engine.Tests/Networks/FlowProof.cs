namespace Boxstep.Tests;

/// <summary>Checks what a result claims against the network, with nothing but the public interface.</summary>
internal static class FlowProof
{
    public static void Check(FlowNetwork network, FlowResult result, double flowUnit = 1, double costUnit = 1)
    {
        if (result.Status == SolveStatus.Infeasible)
        {
            CheckCut(network, result, flowUnit);
            return;
        }
        CheckFeasible(network, result.Flows.ToArray(), flowUnit == 1 ? 0 : 1e-9 * flowUnit);
        Assert.True(flowUnit != 1 || result.Flows.ToArray().All(double.IsInteger));
        if (result.Status == SolveStatus.Unbounded)
            CheckCycle(network, result.NegativeCycle.ToArray(), costUnit);
        else
            CheckOptimal(network, result, flowUnit, costUnit);
    }

    public static IEnumerable<Arc> Arcs(FlowNetwork network) =>
        Enumerable.Range(0, network.ArcCount).Select(i => new Arc(i));

    public static void CheckFeasible(FlowNetwork network, double[] flows, double tolerance)
    {
        var sent = new double[network.NodeCount];
        foreach (var arc in Arcs(network))
        {
            Assert.InRange(flows[arc.Index], network.GetLower(arc), network.GetUpper(arc));
            sent[network.GetTail(arc).Index] += flows[arc.Index];
            sent[network.GetHead(arc).Index] -= flows[arc.Index];
        }
        for (var node = 0; node < sent.Length; node++)
            Assert.Equal(network.GetSupply(new(node)), sent[node], tolerance);
    }

    private static void CheckOptimal(FlowNetwork network, FlowResult result, double flowUnit, double costUnit)
    {
        var cost = 0.0;
        foreach (var arc in Arcs(network))
        {
            var reduced =
                network.GetCost(arc) - result.Potential(network.GetTail(arc)) + result.Potential(network.GetHead(arc));
            Assert.Equal(reduced, result.ReducedCost(arc), 1e-9 * costUnit);
            if (Math.Abs(reduced) > 1e-9 * costUnit)
                Assert.Equal(reduced > 0
                    ? network.GetLower(arc) : network.GetUpper(arc), result.Flow(arc), 1e-9 * flowUnit);
            cost += network.GetCost(arc) * result.Flow(arc);
        }
        Assert.Equal(cost, result.Objective, 1e-8 * flowUnit * costUnit);
    }

    private static void CheckCut(FlowNetwork network, FlowResult result, double flowUnit)
    {
        var inside = result.Cut.ToArray().ToHashSet();
        var surplus = result.CutExcess > 0;
        var excess = inside.Sum(network.GetSupply);
        foreach (var arc in Arcs(network))
        {
            var (leaves, enters) = (inside.Contains(network.GetTail(arc)), inside.Contains(network.GetHead(arc)));
            if (leaves != enters)
                excess += (leaves ? -1 : 1) * (leaves == surplus ? network.GetUpper(arc) : network.GetLower(arc));
        }
        Assert.Equal(excess, result.CutExcess, 1e-9 * flowUnit);
        Assert.True(Math.Abs(excess) > 0.5 * flowUnit);
    }

    private static void CheckCycle(FlowNetwork network, Arc[] cycle, double costUnit)
    {
        Assert.True(cycle.Sum(network.GetCost) < -0.5 * costUnit);
        for (var i = 0; i < cycle.Length; i++)
        {
            Assert.Equal(network.GetHead(cycle[i]), network.GetTail(cycle[(i + 1) % cycle.Length]));
            Assert.Equal(double.PositiveInfinity, network.GetUpper(cycle[i]));
        }
    }
}
