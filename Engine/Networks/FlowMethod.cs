namespace Boxstep;

/// <summary>An algorithm for minimum-cost flows.</summary>
public enum FlowMethod
{
    /// <summary>Primal and dual pivots on a spanning tree. It is nearly always the faster.</summary>
    NetworkSimplex,

    /// <summary>Fulkerson's method, which mends one arc at a time, from any flows and potentials.</summary>
    OutOfKilter,
}
