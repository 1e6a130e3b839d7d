namespace Boxstep;

/// <summary>A cut in the bundle, with its weight and its column in the local problem.</summary>
internal sealed class HeldCut(Cut cut)
{
    /// <summary>A slope with an entry for one in so many coordinates is quicker to use as a dense vector.</summary>
    private const int DenseFrom = 6;

    /// <summary>The slope with its sign, if it has been spread out.</summary>
    private double[]? dense;

    public Cut Cut { get; } = cut;

    /// <summary>The cut's value at the last point evaluated.</summary>
    public double Value { get; set; }

    /// <summary>Its λ or μ in the last local solution.</summary>
    public double Weight { get; set; }

    /// <summary>The last round in which it was basic or had weight; at first, the round of its arrival.</summary>
    public long LastUsed { get; set; }

    public bool IsDropped { get; set; }

    /// <summary>Whether it is in the proximal problem's active set.</summary>
    public bool IsActive { get; set; }

    /// <summary>Its column in the local problem, if it has one.</summary>
    public LocalColumn? Column { get; set; }

    /// <summary>Spreads the slope out over all coordinates if that pays, for a master that will often use it.</summary>
    public void Spread(int dimension)
    {
        if (dense is null && DenseFrom * Cut.Slope.Length > dimension)
            Cut.Function.AddSlopeTo(dense = new double[dimension], 1);
    }

    public double ValueAt(ReadOnlySpan<double> point) =>
        dense is null ? Cut.Function.ValueAt(point) : Cut.Sign * Cut.Constant + VectorKernels.LongDot(dense, point);

    public void AddSlopeTo(Span<double> sum, double multiple)
    {
        if (dense is null)
            Cut.Function.AddSlopeTo(sum, multiple);
        else
            VectorKernels.AddMultiple(sum, dense, multiple);
    }
}
