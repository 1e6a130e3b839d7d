namespace Boxstep;

/// <summary>
/// A feasible flow, as a weighted sum of the subproblem's. It is written out arc by arc only to be checked.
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

    /// <summary>The flow on every arc, within its bounds.</summary>
    public double[] WriteOut(FlowNetwork network)
    {
        var flows = new double[network.ArcCount];
        foreach (var (flow, weight) in Parts)
        {
            for (var k = 0; k < flow.Arcs.Length; k++)
                flows[flow.Arcs[k]] += weight * flow.Amounts[k];
        }
        foreach (var arc in new NonzeroIndices(flows))
            flows[arc] = Math.Clamp(flows[arc], network.Lowers[arc], network.Uppers[arc]);
        return flows;
    }
}
