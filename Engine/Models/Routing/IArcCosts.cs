namespace Boxstep;

/// <summary>
/// What tells one routing model from another: the cost of the total flow on the arcs. The price yₐ couples arc a's
/// flow to the routes, and this side of the Lagrangian is min over x of cost(x) - (base length + y)·x.
/// </summary>
internal interface IArcCosts
{
    /// <summary>Each arc's length at price 0.</summary>
    double[] BaseLengths { get; }

    /// <summary>The number of coordinates: one for each arc, and then any of the model's own.</summary>
    int Dimension => BaseLengths.Length;

    /// <summary>The number of components besides the routes'.</summary>
    int ComponentCount { get; }

    /// <summary>Takes over the model's present data, and sets the bounds, scales and linear term.</summary>
    /// <returns>Whether the cuts of one of its components, counted from 0, still hold.</returns>
    Predicate<int> Describe(BoxstepProblem problem);

    /// <inheritdoc cref="IOracle.Prepare"/>
    void Prepare(Span<double> point, bool mayImprove)
    {
    }

    /// <summary>Reports the cuts of its components, which are numbered from <paramref name="first"/>.</summary>
    void Report(ReadOnlySpan<double> point, int first, CutWriter cuts);

    /// <summary>The least cost of the flows just routed; null if they are not allowed. It may remember them.</summary>
    double? CostOf(ReadOnlySpan<double> flows);

    /// <summary>Shows the last check some allowed flows and their cost. The prices may be empty.</summary>
    void Show(ref OptimalityCheck check, ReadOnlySpan<double> flows, double cost, ReadOnlySpan<double> prices) =>
        check.AddConstant(cost);
}
