namespace Boxstep;

/// <summary>
/// A point from which a <see cref="FlowSolver"/> can go on. It holds no data of the network, and keeps only the flows
/// that are off their lower bounds. It is immutable, and serves either method any number of times.
/// </summary>
public sealed class FlowState
{
    /// <summary>Makes a state from any flows and potentials. They need be neither feasible nor optimal.</summary>
    /// <param name="flows">The flow on each arc.</param>
    /// <param name="potentials">The potential of each node.</param>
    /// <exception cref="ArgumentException">A number is not finite, or is above 1e100 in size.</exception>
    public FlowState(ReadOnlySpan<double> flows, ReadOnlySpan<double> potentials)
        : this(flows, lowers: [], potentials, treeArcs: null)
    {
        foreach (var flow in flows)
            FlowNetwork.Check(flow, nameof(flows));
        foreach (var potential in potentials)
            FlowNetwork.Check(potential, nameof(potentials));
    }

    internal FlowState(ReadOnlySpan<double> flows, ReadOnlySpan<double> lowers, ReadOnlySpan<double> potentials,
        int[]? treeArcs)
    {
        (ArcCount, Potentials, TreeArcs) = (flows.Length, potentials.ToArray(), treeArcs);
        for (var arc = 0; arc < flows.Length; arc++)
        {
            if (lowers.IsEmpty || flows[arc] != lowers[arc])
                Flows.Add((arc, flows[arc]));
        }
    }

    internal int ArcCount { get; }

    internal List<(int Arc, double Flow)> Flows { get; } = [];

    internal double[] Potentials { get; }

    /// <summary>
    /// The arc from each node towards the root, or -1; null unless the network simplex saved the state.
    /// </summary>
    internal int[]? TreeArcs { get; }

    /// <summary>The network from which the state was saved. Its tree fits no other.</summary>
    internal FlowNetwork? Source { get; init; }
}
