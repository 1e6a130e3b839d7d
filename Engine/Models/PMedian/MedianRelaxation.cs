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

    /// <summary>The first cap on a pair's cost, as a multiple of a solution's, and the factor of each rise.</summary>
    private const double CapInCosts = 4, CapGrowth = 1e3;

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
            return Checked(Price(start, pricing, progress, deadline), options);
        var priced = Checked(
            Price(start, pricing with { PivotLimit = neighbours.CustomerCount }, progress, deadline), options);
        return priced is { Status: SolveStatus.IterationLimit or SolveStatus.Stalled, Plan: not null }
            ? Finish(priced, options, progress, deadline)
            : priced;
    }

    /// <summary>Unless the solve was stopped, the last check says whether it is optimal.</summary>
    private RelaxedPlan Checked(RelaxedPlan outcome, BoxstepOptions options) =>
        outcome.Status is not (SolveStatus.Optimal or SolveStatus.Stalled) ? outcome
        : PlanCheck.Passes(neighbours, medianCount, outcome, options) ? outcome with { Status = SolveStatus.Optimal }
        : outcome with { Status = SolveStatus.Stalled };

    /// <summary>
    /// A cost that only forbids a pair would leave the other costs in its cuts no digits. So costs are capped near the
    /// cost of the best solution, and the cap rises only while the solution has to use a pair beyond it.
    /// </summary>
    private RelaxedPlan Finish(
        RelaxedPlan best, BoxstepOptions options, IProgress<ModelProgress>? progress, Deadline deadline)
    {
        var finish = options with { SubgradientStart = null, Cutoff = null, Gap = FinishGap * options.Gap };

        // The driver's value may owe its last digits to prices that are far larger than the optimum.
        Oracle.Savings.Compute(best.Prices);
        best = best with { Bound = Math.Min(best.Bound, Oracle.Savings.Bound) };
        for (var cap = Math.Min(options.ValueScale + best.Prices!.Sum(Math.Abs), CapFor(best)); ;)
        {
            var (oracle, before) = (new OpeningsOracle(neighbours, medianCount, fixedCount, cap), CapFor(best));
            best = Checked(Improve(best, oracle, finish, progress, deadline), options);
            if (best.Status != SolveStatus.Stalled)
                return best;
            if (CapGrowth * CapFor(best) < Math.Min(before, cap))
                cap = CapFor(best);
            else if (oracle.HasCapped)
                cap *= CapGrowth;
            else if (!finish.StartsStrict)
                finish = finish with { StartsStrict = true };
            else
                return best;
        }

        double CapFor(RelaxedPlan outcome) => options.ValueScale + CapInCosts * Math.Abs(outcome.Plan!.Cost);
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
                CenterValue = oracle.Unit * state.CenterValue,
            },
            objective: oracle.HasCapped ? plan.Cost : Math.Min(plan.Cost, oracle.Unit * state.Value),
            bound: Math.Max(priced.Bound, oracle.Unit * state.Bound));
    }
}
