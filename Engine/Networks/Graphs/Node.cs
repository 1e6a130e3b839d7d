namespace Boxstep;

/// <summary>
/// A node of a <see cref="FlowNetwork"/>. One that a network hands out is refused by all others but its clones; one
/// that is made from an index serves any network. Two nodes are equal if their indices are.
/// </summary>
/// <param name="Index">Its place among the nodes, from 0, in the order in which they were added.</param>
public readonly record struct Node(int Index)
{
    /// <inheritdoc cref="FlowNetwork.Mark"/>
    internal NetworkMark Mark { get; init; }
}
