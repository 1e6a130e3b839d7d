namespace Boxstep;

/// <summary>An arc of a <see cref="FlowNetwork"/>.</summary>
/// <param name="Index">Its place among the arcs, from 0, in the order in which they were added.</param>
public readonly record struct Arc(int Index);
