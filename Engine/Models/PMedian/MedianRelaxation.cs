namespace Boxstep;

/// <summary>
/// The linear program over some sites: the hybrid of section 7 on the prices, and where that runs out of pivots, a
/// finish from the sites' side.
/// </summary>
/// <param name="neighbours">The sites in play.</param>
/// <param name="medianCount">p.</param>
/// <param name="fixedCount">So many of the first sites are open in any case; fewer than p.</param>
internal sealed class MedianRelaxation(NeighbourLists neighbours, int medianCount, int fixedCount)
{
    /// <summary>The finish stops a little inside the gap, since its bound is computed again from the prices.</summary>
    private const double FinishGap = 0.9;

    private const double CapGrowth = 1e3;

    public PMedianOracle Oracle { get; } = new(neighbours, medianCount, fixedCount);

    /// <summary>
    /// The larger the problem and its stars, the dearer a pivot, and the more a close start is worth.
    /// </summary>
    private int Steps => 100 + 6 * neighbours.CustomerCount / medianCount + neighbours.CustomerCount / 4;

    /// <summary>Raises the Lagrangian for as long as the options allow, from given prices or from a guess.</summary>
    public RelaxedPlan Price(
        double[]? start, BoxstepOptions options, IProgress<ModelProgress>? progress, Deadline deadline)
    {
        var dual = Oracle.Maximize(start, options, ProgressRelay.OfDual(progress), deadline);
        return dual.HasPoint
            ? new(dual.Status, Oracle.Best, dual.Value, [.. dual.Point.SkipLast(1)], dual.Statistics)
            : new(dual.Status, null, double.NegativeInfinity, null, dual.Statistics);
    }

    public RelaxedPlan Solve(
        double[]? start, BoxstepOptions options, IProgress<ModelProgress>? progress, Deadline deadline)
    {
        var pricing = options with { SubgradientStart = options.SubgradientStart ?? new() { Steps = Steps } };

        // A caller who has chosen the box or a limit gets pricing alone.
        if (options is not { FixedBox: null, PivotLimit: null, OracleCallLimit: null })
            return Price(start, pricing, progress, deadline);
        var priced = Price(start, pricing with { PivotLimit = neighbours.CustomerCount }, progress, deadline);
        return priced is { Status: SolveStatus.IterationLimit or SolveStatus.Stalled, Plan: not null }
            ? Finish(priced, options, progress, deadline)
            : priced;
    }

    /// <summary>
    /// A cost that only forbids a pair would leave the other costs in its cuts no digits. So costs are capped, at first
    /// at the sum of the prices, and the cap rises only while the solution has to use a pair beyond it.
    /// </summary>
    private RelaxedPlan Finish(
        RelaxedPlan best, BoxstepOptions options, IProgress<ModelProgress>? progress, Deadline deadline)
    {
        options = options with { SubgradientStart = null, Cutoff = null };
        for (var cap = 1 + best.Prices!.Sum(Math.Abs); ; cap *= CapGrowth)
        {
            var oracle = new OpeningsOracle(neighbours, medianCount, fixedCount, cap);
            best = Improve(best, oracle, options with { Gap = FinishGap * options.Gap }, progress, deadline);
            var isClosed = best.Plan!.Cost - best.Bound <= options.GapAt(best.Bound);
            if (best.Status != SolveStatus.Optimal || isClosed || !oracle.HasCapped)
                return best;
        }
    }

    /// <summary>Minimises over the openings. The bound is still the Lagrangian's, at the new prices.</summary>
    private RelaxedPlan Improve(
        RelaxedPlan priced, OpeningsOracle oracle, BoxstepOptions options, IProgress<ModelProgress>? progress,
        Deadline deadline)
    {
        var plan = priced.Plan!;
        var relay = ProgressRelay.To<BoxstepProgress, ModelProgress>(progress, AfterPricing);
        var primal = oracle.Minimize(plan.Openings, priced.Prices!, options, relay, deadline);

        var finished = priced with { Status = primal.Status, Work = priced.Work.Plus(primal.Statistics) };
        if (primal.HasPoint && SitePlan.Serve(neighbours, [.. primal.Point]) is var cost && cost < plan.Cost)
            finished = finished with { Plan = new SitePlan([.. primal.Point], cost) };
        if (!primal.HasWeightedCuts)
            return finished;
        var weighted = oracle.PricesOf(primal);
        Oracle.Savings.Compute(weighted);
        return Oracle.Savings.Bound > priced.Bound
            ? finished with { Bound = Oracle.Savings.Bound, Prices = weighted }
            : finished;

        // Under a cap the driver's value may be less than any solution's cost.
        ModelProgress AfterPricing(BoxstepProgress state) => ProgressRelay.Translate(
            state with
            {
                OracleCalls = priced.Work.OracleCalls + state.OracleCalls,
                Boxes = priced.Work.Boxes + state.Boxes,
            },
            objective: oracle.HasCapped ? plan.Cost : Math.Min(plan.Cost, state.Value),
            bound: Math.Max(priced.Bound, state.Bound));
    }
}
