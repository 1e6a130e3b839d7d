namespace Boxstep;

/// <summary>
/// An arc of a <see cref="FlowNetwork"/>. One that a network hands out is refused by all others but its clones; one
/// that is made from an index serves any network. Two arcs are equal if their indices are.
/// </summary>
/// <param name="Index">Its place among the arcs, from 0, in the order in which they were added.</param>
public readonly record struct Arc(int Index)
{
    /// <inheritdoc cref="FlowNetwork.Mark"/>
    internal NetworkMark Mark { get; init; }
}
