namespace Boxstep;

/// <summary>A resource of a <see cref="ConstrainedFlowProblem"/>.</summary>
/// <param name="Index">Its place among the resources, from 0, in the order in which they were added.</param>
public readonly record struct FlowResource(int Index);
