namespace Boxstep;

/// <summary>A row Σ value × column ≤ side that the search adds: a cut, or a lazy constraint.</summary>
internal sealed class Inequality(int[] columns, double[] values, double side)
{
    public int[] Columns => columns;

    public SparseLine Terms => new(columns, values);

    public double Side => side;

    /// <summary>The Euclidean norm of the coefficients.</summary>
    public double Norm { get; } = Math.Sqrt(VectorKernels.Dot(values, values));

    /// <summary>Whether it is part of the problem, so that it must never be dropped.</summary>
    public bool IsRequired { get; init; }

    /// <summary>Whether its coefficients, its side and its columns are all whole, and so its slack too.</summary>
    public bool IsIntegral { get; init; }

    /// <summary>The distance by which a point lies beyond it; negative if the point satisfies it.</summary>
    public double Efficacy(double[] point) => (Terms.Dot(point) - side) / Norm;
}
