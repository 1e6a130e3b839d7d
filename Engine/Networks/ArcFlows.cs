namespace Boxstep;

/// <summary>
/// The flow on every arc. The total cost is kept by blocks of arcs, and a block that has changed is added up afresh: so
/// a small change costs little, and no rounding error is carried from one solve to the next.
/// </summary>
internal sealed class ArcFlows(FlowNetwork network)
{
    private const int BlockBits = 7;
    private readonly double[] flows = new double[network.ArcCount];
    private readonly double[] blockCosts = new double[(network.ArcCount >> BlockBits) + 1];
    private readonly long[] blockEditions = new long[(network.ArcCount >> BlockBits) + 1];
    private double volume, growth, moved;

    /// <summary>
    /// Counts the times that the cost has been added up. A block is of the edition in which it last changed.
    /// </summary>
    public long Edition { get; private set; }

    public ReadOnlySpan<double> Values => flows;

    /// <summary>
    /// Whether so much has been added and taken away that the rounding errors may be large for the flows that are left.
    /// </summary>
    public bool AreWorn => moved > volume / 2 || Math.Abs(growth) > volume / 2;

    public double this[int arc]
    {
        get => flows[arc];
        set
        {
            growth += Math.Abs(value) - Math.Abs(flows[arc]);
            flows[arc] = value;
            CostChanged(arc);
        }
    }

    /// <summary>
    /// An imbalance that counts as rounding error, among supplies and flows whose sizes add up to the given volume.
    /// It stays below one unit for as long as doubles can tell, so that integer data is treated exactly.
    /// </summary>
    public static double Tolerance(double volume) => Math.Max(Math.Min(1e-13 * volume, 0.5), 1e-16 * volume);

    public void NoteMove(double amount) => moved += Math.Abs(amount);

    /// <summary>Notes that the flows have been worked out afresh, from numbers of the given volume.</summary>
    public void NoteFresh(double volume) => (this.volume, growth, moved) = (volume, 0, 0);

    public void CostChanged(int arc) => blockCosts[arc >> BlockBits] = double.NaN;

    public void CostsChanged() => Array.Fill(blockCosts, double.NaN);

    /// <summary>
    /// Takes the flows of a state, as far as the bounds allow. Without one, each arc starts at its cheaper bound.
    /// </summary>
    public void Load(FlowState? state)
    {
        network.Lowers.AsSpan(0, flows.Length).CopyTo(flows);
        CostsChanged();
        if (state is null)
        {
            for (var arc = 0; arc < flows.Length; arc++)
            {
                if (network.Costs[arc] < 0 && double.IsFinite(network.Uppers[arc]))
                    flows[arc] = network.Uppers[arc];
            }
            return;
        }
        foreach (var (arc, flow) in state.Flows)
            flows[arc] = Math.Clamp(flow, network.Lowers[arc], network.Uppers[arc]);
    }

    /// <summary>Writes each node's supply less what these flows take out of it, and returns their volume.</summary>
    public double Imbalances(Span<double> excess)
    {
        var (tails, heads, volume) = (network.Tails, network.Heads, 0.0);
        for (var node = 0; node < network.NodeCount; node++)
            volume += Math.Abs(excess[node] = network.Supplies[node]);
        for (var arc = 0; arc < flows.Length; arc++)
        {
            if (flows[arc] == 0 || tails[arc] == heads[arc])
                continue;
            excess[tails[arc]] -= flows[arc];
            excess[heads[arc]] += flows[arc];
            volume += Math.Abs(flows[arc]);
        }
        return volume;
    }

    public double TotalCost()
    {
        var total = 0.0;
        Edition++;
        for (var block = 0; block < blockCosts.Length; block++)
        {
            if (double.IsNaN(blockCosts[block]))
                (blockCosts[block], blockEditions[block]) = (Cost(block), Edition);
            total += blockCosts[block];
        }
        return total;
    }

    /// <summary>Brings copies of the flows and costs of an earlier edition up to this one.</summary>
    public void Update(double[] flowsCopy, double[] costsCopy, long edition)
    {
        for (var block = 0; block < blockEditions.Length; block++)
        {
            if (blockEditions[block] <= edition)
                continue;
            var (start, end) = Extent(block);
            flows.AsSpan(start..end).CopyTo(flowsCopy.AsSpan(start));
            network.Costs.AsSpan(start..end).CopyTo(costsCopy.AsSpan(start));
        }
    }

    private (int Start, int End) Extent(int block) =>
        (block << BlockBits, Math.Min(flows.Length, (block + 1) << BlockBits));

    private double Cost(int block)
    {
        var (start, end) = Extent(block);
        return VectorKernels.Dot(flows.AsSpan(start..end), network.Costs.AsSpan(start..end));
    }
}
