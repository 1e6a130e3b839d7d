namespace Boxstep;

/// <summary>What a solve of a routing model found, before the model puts it in its own terms.</summary>
internal sealed record RoutingSolution(
    SolveStatus Status, BoxstepResult Dual, BoxstepStatistics Work, int ArcCount,
    (double Cost, double[] Flows, Lazy<CommodityRoute[]> Routes)? Primal)
{
    public double Bound => Status == SolveStatus.Infeasible ? double.PositiveInfinity
        : Dual.HasPoint ? Dual.Value
        : double.NegativeInfinity;
}
