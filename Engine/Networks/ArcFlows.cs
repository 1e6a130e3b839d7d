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
    private readonly (CompensatedSum Sum, double Size)[] imbalances =
        new (CompensatedSum, double)[network.NodeCount + 1];
    private double volume, treeVolume, growth, moved;

    /// <summary>
    /// Counts the times that the cost has been added up. A block is of the edition in which it last changed.
    /// </summary>
    public long Edition { get; private set; }

    public ReadOnlySpan<double> Values => flows;

    /// <summary>
    /// Whether so much has been added and taken away that the rounding errors may be large for the flows that are left.
    /// </summary>
    public bool AreWorn => moved > volume / 2 || Math.Abs(growth) > volume / 2;

    /// <summary>The sizes of all supplies and flows together.</summary>
    public double Volume => volume + treeVolume + growth;

    /// <summary>An imbalance that a method leaves as it is.</summary>
    public double Tolerance { get; private set; }

    /// <summary>An imbalance that writing the supplies and bounds as doubles can account for.</summary>
    public double RoundingError { get; private set; }

    /// <summary>Whether the tolerance is down to rounding, since a larger imbalance has proved to matter.</summary>
    public bool IsStrict { get; set; }

    /// <summary>The most by which an imbalance left since the flows were fresh has exceeded rounding.</summary>
    public double NeglectedImbalance { get; private set; }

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
    public static double ToleranceAt(double volume) =>
        Math.Max(Math.Min(OptimalityCheck.RowRounding * volume, 0.5), 1e-16 * volume);

    public void NoteMove(double amount) => moved += Math.Abs(amount);

    public void NoteNeglected(double imbalance) =>
        NeglectedImbalance = Branchless.Max(NeglectedImbalance, Math.Abs(imbalance) - RoundingError);

    /// <summary>Notes that what has been added since <see cref="Refresh"/> is a tree's flows, and also fresh.</summary>
    public void NoteTreeFlows() => (treeVolume, growth) = (growth, 0);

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

    /// <summary>
    /// Each node's supply less what these flows take out of it, and the size of those terms. The next call overwrites
    /// them. There is a spare entry for the root of a tree.
    /// </summary>
    public Span<(CompensatedSum Sum, double Size)> SumImbalances()
    {
        var (tails, heads) = (network.Tails, network.Heads);
        for (var node = 0; node < network.NodeCount; node++)
            imbalances[node] = (new CompensatedSum(network.Supplies[node]), Math.Abs(network.Supplies[node]));
        imbalances[^1] = default;
        for (var arc = 0; arc < flows.Length; arc++)
        {
            if (flows[arc] == 0 || tails[arc] == heads[arc])
                continue;
            imbalances[tails[arc]].Sum.Add(-flows[arc]);
            imbalances[heads[arc]].Sum.Add(flows[arc]);
            imbalances[tails[arc]].Size += Math.Abs(flows[arc]);
            imbalances[heads[arc]].Size += Math.Abs(flows[arc]);
        }
        return imbalances;
    }

    /// <summary>Sums the imbalances for a method that starts afresh from them, and sets the tolerances.</summary>
    public Span<(CompensatedSum Sum, double Size)> Refresh()
    {
        var (sums, surplus) = (imbalances, default(CompensatedSum));
        SumImbalances();
        (volume, treeVolume, growth, moved, NeglectedImbalance) = (0, 0, 0, 0, 0);
        for (var node = 0; node < network.NodeCount; node++)
        {
            // An arc's flow is among the terms of both its ends.
            volume += (sums[node].Size + Math.Abs(network.Supplies[node])) / 2;
            surplus.Add(network.Supplies[node]);
        }
        RoundingError = Math.Min(ToleranceAt(volume), OptimalityCheck.ValueRounding * volume + Math.Abs(surplus.Value));
        Tolerance = IsStrict ? RoundingError : ToleranceAt(volume);
        return sums;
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
