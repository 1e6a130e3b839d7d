namespace Boxstep;

/// <summary>A node of a <see cref="FlowNetwork"/>.</summary>
/// <param name="Index">Its place among the nodes, from 0, in the order in which they were added.</param>
public readonly record struct Node(int Index);
