namespace Boxstep;

/// <summary>A cut in the bundle, with its weight and its column in the local problem.</summary>
internal sealed class HeldCut(Cut cut)
{
    public Cut Cut { get; } = cut;

    /// <summary>The cut's value at the last point evaluated.</summary>
    public double Value { get; set; }

    /// <summary>Its λ or μ in the last local solution.</summary>
    public double Weight { get; set; }

    /// <summary>The last round in which it was basic or had weight; at first, the round of its arrival.</summary>
    public long LastUsed { get; set; }

    public bool IsDropped { get; set; }

    /// <summary>Its column in the local problem, if it has one.</summary>
    public LocalColumn? Column { get; set; }
}
