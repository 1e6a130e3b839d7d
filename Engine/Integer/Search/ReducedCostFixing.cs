namespace Boxstep;

/// <summary>
/// An integer with reduced cost d cannot move further from its bound than (cutoff − the relaxation's bound) / d. The
/// root's reduced costs are remembered, and give bounds for all nodes each time that the cutoff falls.
/// </summary>
internal sealed class ReducedCostFixing(NodeState state)
{
    /// <summary>A reduced cost is trusted to this share of itself.</summary>
    private const double RateError = 1e-7;

    private Limit[] rootLimits = [];
    private double cutoffSeen = double.PositiveInfinity;

    private bool IsOn => state.Settings.Uses(MipFeatures.ReducedCostFixing);

    /// <summary>
    /// At an optimum of the root, keeps for each literal the limit that a falling cutoff will reach first.
    /// </summary>
    public void RememberRoot()
    {
        Growth.Ensure(ref rootLimits, state.Domain.Bounds.Length);
        foreach (var column in state.Relaxation.PricedColumns())
        {
            if (!TryMeasure(column, out var literal, out var limit))
                continue;
            ref var old = ref rootLimits[literal];
            if (old.Rate == 0 || limit.Bound + limit.Rate > old.Bound + old.Rate * (1 + limit.Start - old.Start))
                old = limit;
        }

        cutoffSeen = double.PositiveInfinity;
    }

    /// <summary>Applies the root's limits, if the cutoff has fallen since the last call.</summary>
    public void ApplyGlobally()
    {
        var cutoff = state.Solutions.Cutoff;
        if (!(cutoff < cutoffSeen))
            return;
        cutoffSeen = cutoff;
        state.Solutions.LeaveOutBeyondCutoff();
        for (var literal = 0; literal < rootLimits.Length; literal++)
        {
            if (rootLimits[literal].Rate > 0
                && rootLimits[literal].At(cutoff) is var highest and < MipTolerances.LargestDerivedBound)
            {
                state.Domain.TightenGlobally(new(literal ^ 1, -highest));
            }
        }
    }

    /// <summary>At an optimum of a node, tightens its bounds and lists the changes.</summary>
    public void Apply(List<BoundChange> deductions)
    {
        var cutoff = state.Solutions.Cutoff;
        if (double.IsInfinity(cutoff))
            return;
        foreach (var column in state.Relaxation.PricedColumns())
        {
            if (!TryMeasure(column, out var literal, out var limit))
                continue;
            var change = new BoundChange(literal ^ 1, -limit.At(cutoff));
            if (state.Domain.Holds(change) || change.Value < -MipTolerances.LargestDerivedBound)
                continue;
            state.Domain.Tighten(change);
            deductions.Add(change);
        }
    }

    /// <summary>The column has to rest at the bound that its reduced cost prefers.</summary>
    private bool TryMeasure(int column, out int literal, out Limit limit)
    {
        (literal, limit) = (0, default);
        if (state.Domain.IsFixed(column) || !state.Program.IsInteger[column] || !IsOn)
            return false;
        var reducedCost = state.Relaxation.ReducedCost(column);
        literal = BoundChange.LiteralOf(column, reducedCost);
        var start = Branchless.TimesSignOf(state.Relaxation.Value(column), reducedCost);
        limit = new Limit(state.Relaxation.Bound, (1 - RateError) * Math.Abs(reducedCost), start);
        return start == state.Domain.Bounds[literal];
    }

    /// <summary>The objective is at least Bound + Rate × (the literal − Start).</summary>
    private readonly record struct Limit(double Bound, double Rate, double Start)
    {
        public double At(double cutoff) =>
            Start + Math.Floor((cutoff - Bound + MipTolerances.SumError * Math.Abs(Bound)) / Rate);
    }
}
