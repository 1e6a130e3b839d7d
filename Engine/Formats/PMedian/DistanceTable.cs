namespace Boxstep;

/// <summary>
/// The data of a p-median problem as a file gives it: named customers and sites, and their distances.
/// </summary>
public sealed class DistanceTable
{
    /// <summary>The most points whose distances fit one array.</summary>
    internal const int MaxPoints = 46_000;

    /// <summary>The largest distance or weight. Sums and products of such stay costs that a problem takes.</summary>
    internal const double MaxNumber = 1e40;

    private readonly double[] distances;

    internal DistanceTable(IReadOnlyList<string> customers, IReadOnlyList<string> sites, double[] distances) =>
        (Customers, Sites, this.distances) = (customers, sites, distances);

    /// <summary>The customers' names. A point without a name goes by its number from 1.</summary>
    public IReadOnlyList<string> Customers { get; }

    /// <summary>The sites' names.</summary>
    public IReadOnlyList<string> Sites { get; }

    /// <summary>The distance from customer i to site j, at index i × (number of sites) + j.</summary>
    public ReadOnlyMemory<double> Distances => distances;

    /// <summary>The number of sites to open, if the file states one.</summary>
    public int? MedianCount { get; internal init; }

    /// <summary>Each customer's weight; null if all weigh 1.</summary>
    internal double[]? Weights { get; init; }

    /// <summary>The problem of opening <paramref name="medianCount"/> of the sites.</summary>
    /// <exception cref="ArgumentOutOfRangeException">That is none, or more than there are.</exception>
    public PMedianProblem ToProblem(int medianCount)
    {
        var costs = Weights is null ? distances : new double[distances.Length];
        for (var i = 0; i < Weights?.Length; i++)
        {
            for (var k = i * Sites.Count; k < (i + 1) * Sites.Count; k++)
                costs[k] = Weights[i] * distances[k];
        }
        return new PMedianProblem(costs, Customers.Count, Sites.Count, medianCount);
    }

    internal static string[] Numbered(int count) => [.. Enumerable.Range(1, count).Select(number => $"{number}")];

    /// <summary>The matrix of a symmetric distance between points.</summary>
    internal static double[] Between<TPoint>(TPoint[] points, Func<TPoint, TPoint, double> distance, string fileName)
    {
        var n = points.Length;
        if (n > MaxPoints)
            throw new InputFormatException(fileName, 0, $"there are {n} points, and the limit is {MaxPoints}");

        // Each distance is computed twice, which is quicker than writing down a column.
        var matrix = GC.AllocateUninitializedArray<double>(n * n);
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
            {
                matrix[i * n + j] = i == j ? 0 : distance(points[i], points[j]);
                if (!(matrix[i * n + j] <= MaxNumber))
                    throw new InputFormatException(fileName, 0, $"the points {i + 1} and {j + 1} are too far apart");
            }
        }
        return matrix;
    }
}
