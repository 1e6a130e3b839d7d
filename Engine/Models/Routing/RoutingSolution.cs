namespace Boxstep;

/// <summary>What a solve of a routing model found, before the model puts it in its own terms.</summary>
internal sealed record RoutingSolution(
    SolveStatus Status, double Bound, double[]? Prices, ModelStatistics Work,
    (double Cost, double[] Flows, Lazy<CommodityRoute[]> Routes)? Primal);
