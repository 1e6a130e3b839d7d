namespace Boxstep;

/// <summary>Shows a flow and a cut to the <see cref="OptimalityCheck"/>, on the network's own data.</summary>
internal static class MaxFlowCheck
{
    /// <summary>The relative gap within which a flow is maximum.</summary>
    private const double Gap = 1e-9;

    /// <summary>What compensated sums may have lost, as a share of the flows.</summary>
    private const double SumRounding = 1e-28;

    /// <summary>The capacity of the cut, and whether the flow is feasible and has that value.</summary>
    public static (double Capacity, bool Passes) Judge(
        FlowNetwork network, ReadOnlySpan<double> flows, ReadOnlySpan<bool> isOnSourceSide, int source, int sink)
    {
        var (capacity, inflows) = (default(CompensatedSum), new CompensatedSum[network.NodeCount]);
        var (isWithinBounds, volume) = (true, 0.0);
        for (var arc = 0; arc < flows.Length; arc++)
        {
            var (tail, head, flow) = (network.Tails[arc], network.Heads[arc], flows[arc]);
            isWithinBounds &= flow >= network.Lowers[arc] & flow <= network.Uppers[arc];
            if (isOnSourceSide[tail] != isOnSourceSide[head])
                capacity.Add(isOnSourceSide[tail] ? network.Uppers[arc] : -network.Lowers[arc]);
            if (flow != 0)
            {
                inflows[tail].Add(-flow);
                inflows[head].Add(flow);
                volume += Math.Abs(flow);
            }
        }

        // Each unit of imbalance may be a unit of the value.
        var check = new OptimalityCheck(unit: 0, reach: 0, feasibility: 0);
        check.AddConstant(inflows[sink].Value);
        for (var node = 0; node < inflows.Length; node++)
            check.AddError(node == source || node == sink ? 0 : inflows[node].Value);
        check.AddError(SumRounding * volume);
        check.AddBound(capacity.Value);
        var isCut = isOnSourceSide[source] && !isOnSourceSide[sink];
        return (
            isCut && double.IsFinite(capacity.Value) ? capacity.Value : double.PositiveInfinity,
            isCut && isWithinBounds && check.Passes(Gap));
    }

    /// <summary>
    /// The arcs, in order, of a path without a limit from the source to the sink; null if there is none.
    /// </summary>
    public static Arc[]? FindUnlimitedPath(FlowNetwork network, int source, int sink)
    {
        var (incidence, arcInto) = (new Incidence(network), new Dictionary<int, int> { [source] = -1 });
        for (var pending = new Queue<int>([source]); pending.TryDequeue(out var node);)
        {
            foreach (var (arc, head) in incidence.Leaving(node))
            {
                if (double.IsInfinity(network.Uppers[arc]) && arcInto.TryAdd(head, arc))
                    pending.Enqueue(head);
            }
        }

        if (!arcInto.ContainsKey(sink))
            return null;
        var path = new Stack<Arc>();
        for (var node = sink; node != source; node = network.Tails[arcInto[node]])
            path.Push(new Arc(arcInto[node]));
        return [.. path];
    }
}
