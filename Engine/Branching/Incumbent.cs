namespace Boxstep;

/// <summary>The best solution of a search so far, and what it lets the search leave out.</summary>
/// <typeparam name="TSolution">A feasible solution.</typeparam>
public sealed class Incumbent<TSolution>
{
    /// <summary>
    /// How far a bound may pass a multiple of the step by rounding error alone, relative to its size.
    /// </summary>
    private const double RelativeBoundError = 1e-9;

    private readonly double sign;
    private readonly double gap;
    private readonly double step;
    private readonly double unit;

    internal Incumbent(double sign, BranchAndBoundOptions options, double step) =>
        (this.sign, gap, unit, this.step) = (sign, options.Gap, options.ValueScale, step);

    /// <summary>The best objective so far; the worst infinity while there is no solution.</summary>
    public double Objective => sign * Cost;

    /// <summary>A node whose bound reaches this value is pruned.</summary>
    public double Cutoff
    {
        get
        {
            if (step == 0 || !double.IsFinite(Cost))
                return sign * Threshold;

            // A bound that is clearly past the last step below the threshold is rounded up beyond it.
            var previousStep = step * (Math.Ceiling(Threshold / step) - 1);
            return sign * Math.Min(Threshold, previousStep + 2 * Slack(Cost));
        }
    }

    /// <summary>What objectives are multiplied by to give costs.</summary>
    internal double Sign => sign;

    /// <summary>Called after each better solution.</summary>
    internal Action? OnImproved { get; set; }

    internal TSolution? Solution { get; private set; }

    /// <summary>The objective, turned so that it is minimised, like all internal values.</summary>
    internal double Cost { get; private set; } = double.PositiveInfinity;

    /// <summary>The least bound of all that was left out.</summary>
    internal double LeastDiscarded { get; private set; } = double.PositiveInfinity;

    /// <summary>A cost from which on nothing is worth finding.</summary>
    internal double Threshold =>
        double.IsFinite(Cost) ? Cost - Math.Max(gap, RelativeBoundError) * Math.Max(unit, Math.Abs(Cost)) : Cost;

    /// <summary>Keeps a feasible solution if it is the best so far.</summary>
    /// <returns>Whether it is.</returns>
    public bool Offer(TSolution solution, double objective)
    {
        if (!double.IsFinite(objective))
            throw new ArgumentOutOfRangeException(nameof(objective), objective, "A solution's objective is finite.");
        if (sign * objective >= Cost)
            return false;
        (Solution, Cost) = (solution, sign * objective);
        OnImproved?.Invoke();
        return true;
    }

    /// <summary>Whether a node with this bound holds nothing that is worth finding. Asking changes nothing.</summary>
    public bool CanPrune(double bound) => Rounded(sign * bound) >= Threshold;

    /// <summary>
    /// Leaves out a part of a node if <see cref="CanPrune"/> holds for its bound, as in fixing by reduced cost. The
    /// bound that the search reports then covers that part.
    /// </summary>
    /// <returns>Whether it is left out.</returns>
    public bool Prunes(double bound)
    {
        if (!CanPrune(bound))
            return false;
        Discard(Rounded(sign * bound));
        return true;
    }

    /// <summary>Takes over the solution of another lane if it is better, and what that lane has left out.</summary>
    internal void Absorb(Incumbent<TSolution> other)
    {
        Discard(other.LeastDiscarded);
        if (other.Cost < Cost)
            Offer(other.Solution!, other.Objective);
    }

    internal void Discard(double cost) => LeastDiscarded = Math.Min(LeastDiscarded, cost);

    /// <summary>The least cost that a solution can have, given a bound on it.</summary>
    internal double Rounded(double cost) =>
        step > 0 && double.IsFinite(cost) ? Math.Max(cost, step * Math.Ceiling((cost - Slack(cost)) / step)) : cost;

    private double Slack(double cost) => RelativeBoundError * Math.Max(step, Math.Abs(cost));
}
