namespace Boxstep;

/// <summary>The arcs at each node of a network, those that leave it before those that enter it.</summary>
internal sealed class Incidence
{
    /// <summary>
    /// Node v's leaving arcs start at <c>starts[2v]</c>, and its entering arcs at <c>starts[2v + 1]</c>.
    /// </summary>
    private readonly int[] starts;
    private readonly End[] ends;

    public Incidence(FlowNetwork network)
    {
        var (tails, heads) = (network.Tails, network.Heads);
        var starts = this.starts = new int[2 * network.NodeCount + 1];
        var ends = this.ends = GC.AllocateUninitializedArray<End>(2 * network.ArcCount);
        for (var arc = 0; arc < network.ArcCount; arc++)
        {
            starts[2 * tails[arc]]++;
            starts[2 * heads[arc] + 1]++;
        }
        for (var i = 1; i < starts.Length; i++)
            starts[i] += starts[i - 1];
        for (var arc = network.ArcCount - 1; arc >= 0; arc--)
        {
            ends[--starts[2 * tails[arc]]] = new End(arc, heads[arc]);
            ends[--starts[2 * heads[arc] + 1]] = new End(arc, tails[arc]);
        }
    }

    public ReadOnlySpan<End> Leaving(int node) => Between(2 * node, 2 * node + 1);

    public ReadOnlySpan<End> Entering(int node) => Between(2 * node + 1, 2 * node + 2);

    public ReadOnlySpan<End> All(int node) => Between(2 * node, 2 * node + 2);

    private ReadOnlySpan<End> Between(int first, int last) => new(ends, starts[first], starts[last] - starts[first]);

    /// <summary>An arc as a node sees it, with the node at its other end.</summary>
    internal readonly record struct End(int Arc, int Other);
}
