namespace Boxstep;

/// <summary>
/// The network in which the resources are paid for at their optimal prices. Its potentials and reduced costs are the
/// rest of the dual solution of a constrained flow.
/// </summary>
internal static class PricedNetwork
{
    /// <summary>Copies the data now, and solves when it is first asked. Null if rounding leaves no optimum.</summary>
    public static Lazy<FlowResult?> Optimum(FlowNetwork network, SideArcs side, IReadOnlyList<double> prices)
    {
        var priced = network.Clone();
        return new(() =>
        {
            double[] costs = [.. side.Costs];
            foreach (var (row, price) in side.Rows.Zip(prices))
            {
                for (var k = 0; k < row.Places.Length; k++)
                    costs[row.Places[k]] += row.Amounts[k] * price;
            }

            if (!costs.All(cost => Math.Abs(cost) <= FlowNetwork.Largest))
                return null;
            for (var place = 0; place < costs.Length; place++)
                priced.SetCost(new Arc(side.Arcs[place]), costs[place]);
            return new FlowSolver(priced).Solve() is { Status: SolveStatus.Optimal } optimum ? optimum : null;
        });
    }
}
