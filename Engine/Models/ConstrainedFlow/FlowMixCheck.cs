namespace Boxstep;

/// <summary>
/// Shows a flow to the <see cref="OptimalityCheck"/>, on the caller's network and resources. The nodes balance,
/// since each of the flows in a mix has passed the network's own check.
/// </summary>
internal sealed class FlowMixCheck(FlowNetwork network, SideArcs side)
{
    /// <summary>
    /// Mending an overdraft may move many times as much flow, on many arcs, where the other resources are tight too.
    /// </summary>
    private const double MendingFactor = 1e3;

    private readonly double largestCost = VectorKernels.MaxMagnitude(network.Costs.AsSpan(0, network.ArcCount));

    /// <param name="flows">The flow on each arc.</param>
    /// <param name="charges">What it pays beside the costs of the arcs.</param>
    /// <param name="prices">The resources' prices, if they are known.</param>
    /// <param name="unit">The size below which an objective counts as zero.</param>
    public OptimalityCheck Show(double[] flows, double charges, IReadOnlyList<double>? prices, double unit)
    {
        var reach = VectorKernels.MaxMagnitude(flows);
        var check = new OptimalityCheck(unit, reach, DriverTolerances.Feasibility * reach);
        check.AddConstant(charges);
        foreach (var arc in new NonzeroIndices(flows))
            check.AddValue(network.Costs[arc], flows[arc], network.Lowers[arc], network.Uppers[arc]);

        // An overdraft may have to be mended on the dearest of the empty arcs.
        check.AddValue(MendingFactor * largestCost, 0, 0, double.PositiveInfinity);
        for (var i = 0; i < side.Rows.Length; i++)
            AddResource(ref check, flows, i, prices is null ? 0 : prices[i]);
        return check;
    }

    /// <summary>It counts in units of its largest amount, so that its own do not matter.</summary>
    private void AddResource(ref OptimalityCheck check, double[] flows, int resource, double price)
    {
        var (places, amounts) = side.Rows[resource];
        var (use, size) = (new CompensatedSum(-side.Limits[resource]), Math.Abs(side.Limits[resource]));
        for (var k = 0; k < places.Length; k++)
        {
            use.AddProduct(amounts[k], flows[side.Arcs[places[k]]]);
            size += Math.Abs(amounts[k] * flows[side.Arcs[places[k]]]);
        }

        // The smaller the amount of the arc that mends an overdraft, the more flow has to move.
        var unit = places.Length > 0 ? VectorKernels.MaxMagnitude(amounts) : 1;
        var smallest = unit;
        for (var k = 0; k < places.Length; k++)
        {
            if (Math.Abs(amounts[k] * flows[side.Arcs[places[k]]]) >= use.Value)
                smallest = Math.Min(smallest, Math.Abs(amounts[k]));
        }
        check.AddViolation(use.Value / unit, size / unit, unit * price, smallest / unit);
    }
}
