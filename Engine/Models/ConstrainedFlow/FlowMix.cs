namespace Boxstep;

/// <summary>
/// A feasible flow, as a weighted sum of the subproblem's. It is written out arc by arc only at the end.
/// </summary>
internal sealed class FlowMix
{
    public FlowMix(SparseFlow flow)
        : this([(flow, 1)])
    {
    }

    public FlowMix((SparseFlow Flow, double Weight)[] parts)
    {
        // The weights of the solutions add up to 1 but for rounding, which would show as a breach of conservation.
        var total = parts.Sum(part => part.Flow.IsCycle ? 0 : part.Weight);
        Parts = Array.ConvertAll(parts, part => (part.Flow, part.Weight / total));
        OnSideArcs = new double[parts[0].Flow.OnSideArcs.Length];
        foreach (var (flow, weight) in Parts)
        {
            Cost += weight * flow.Cost;
            for (var place = 0; place < OnSideArcs.Length; place++)
                OnSideArcs[place] += weight * flow.OnSideArcs[place];
        }
    }

    public (SparseFlow Flow, double Weight)[] Parts { get; }

    /// <inheritdoc cref="SparseFlow.OnSideArcs"/>
    public double[] OnSideArcs { get; }

    /// <inheritdoc cref="SparseFlow.Cost"/>
    public double Cost { get; }

    /// <summary>The flow on every arc, the use of every resource, and the cost with the charges.</summary>
    public (double[] Flows, double[] Uses, double Cost) WriteOut(FlowNetwork network, SideArcs side)
    {
        var flows = new double[network.ArcCount];
        foreach (var (flow, weight) in Parts)
        {
            for (var k = 0; k < flow.Arcs.Length; k++)
                flows[flow.Arcs[k]] += weight * flow.Amounts[k];
        }
        var cost = 0.0;
        for (var arc = 0; arc < flows.Length; arc++)
        {
            if (flows[arc] == 0)
                continue;
            flows[arc] = Math.Clamp(flows[arc], network.Lowers[arc], network.Uppers[arc]);
            cost += network.Costs[arc] * flows[arc];
        }
        var onSideArcs = Array.ConvertAll(side.Arcs, arc => flows[arc]);
        return (flows, Array.ConvertAll(side.Rows, row => row.Use(onSideArcs)), cost + side.ChargesDue(onSideArcs));
    }
}
