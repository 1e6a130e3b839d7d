namespace Boxstep;

/// <summary>
/// The feasibility cut of an infeasible second stage (Van Slyke and Wets, 1969). Any weights σ on the rows give
/// <code>
/// max (σW)·y over the bounds on y  -  min σ·b over the bounds on the rows  +  (σT)·x  ≥  0
/// </code>
/// at every x that is feasible, and a Farkas ray is a σ for which the present x is not. With W and T fixed, the same
/// σ serves every scenario, and only the constant differs. The cut then takes that of the worst scenario.
/// </summary>
internal sealed class FarkasCut(ScenarioSpace space)
{
    /// <summary>An entry of a ray is rounding error if it is less than this share of the largest.</summary>
    private const double Noise = 1e-14;

    /// <summary>
    /// A cut is loosened by this share of its terms, unless it only adds and subtracts rows. Otherwise rounding could
    /// make two opposite cuts, which stand for one equation, contradict each other.
    /// </summary>
    private const double Margin = 1e-14;

    /// <summary>A weighted sum of a column's entries is a zero if it is less than this share of its terms.</summary>
    private const double Cancellation = 1e-13;

    private readonly StageLayout layout = space.Layout;
    private readonly double[] slope = new double[space.Layout.FirstColumns];
    private readonly double[] sums = new double[space.Layout.Columns];
    private readonly double[] sizes = new double[space.Layout.Columns];
    private readonly double[] worst = new double[space.Core.Length];

    /// <summary>What the bound at each place adds to the constant, per unit.</summary>
    private readonly double[] weights = new double[space.Layout.Cost(0)];

    /// <summary>The share of its terms by which the present cut is loosened: the margin, or 0.</summary>
    private double error;

    /// <summary>What is left of σW on columns that lack the bound for it, and may be as large as any side.</summary>
    private double residual;

    public void Write(SecondStage stage, CutWriter cuts)
    {
        Array.Clear(slope);
        if (!Weigh(stage))
        {
            // The scenario's bounds cross, whatever x is.
            cuts.AddFeasibilityCut(-1, slope);
            return;
        }

        var (constant, size) = (0.0, 0.0);
        var numbers = space.HasRandomMatrix ? stage.Numbers : WorstScenario();
        for (var place = 0; place < weights.Length; place++)
        {
            var term = Term(place, numbers[place]);
            (constant, size) = (constant + term, size + Math.Abs(term));
        }
        for (var j = 0; j < slope.Length; j++)
            size += sizes[j] * Math.Abs(stage.Decision[j]);
        cuts.AddFeasibilityCut(constant + error * size + (residual > 0 ? residual * stage.LargestSide() : 0), slope);
    }

    /// <summary>
    /// Finds the slope and the weights, for a ray whose largest entry is 1. False if there is no ray.
    /// </summary>
    private bool Weigh(SecondStage stage)
    {
        var largest = 0.0;
        for (var i = layout.FirstRows; i < layout.Rows; i++)
            largest = Math.Max(largest, Math.Abs(stage.Program.FarkasRay(layout.VariableOfRow(i))));
        if (largest == 0)
            return false;

        Array.Clear(sums);
        Array.Clear(sizes);
        Array.Clear(weights);
        (error, residual) = (0, 0);
        for (var i = layout.FirstRows; i < layout.Rows; i++)
        {
            var weight = stage.Program.FarkasRay(layout.VariableOfRow(i)) / largest;
            if (Math.Abs(weight) < Noise || !TrySetWeight(layout.RowBounds(i), -weight, stage.Numbers))
                continue;
            error = Math.Abs(weight) == 1 ? error : Margin;
            foreach (var (j, entry) in layout.Row(i, stage.Numbers))
            {
                sums[j] += weight * entry;
                sizes[j] += Math.Abs(weight * entry);
            }
        }
        for (var j = 0; j < layout.Columns; j++)
        {
            var isNoise = Math.Abs(sums[j]) <= Cancellation * sizes[j];
            if (j < slope.Length)
                slope[j] = isNoise ? 0 : sums[j];
            else if (isNoise || !TrySetWeight(StageLayout.ColumnBounds(j), sums[j], stage.Numbers))
                residual += Math.Abs(sums[j]);
        }
        return true;
    }

    /// <summary>
    /// Puts a weight on the bound that makes it largest. A ray may have one on a missing bound, if it is too small for
    /// the simplex method to pivot on.
    /// </summary>
    private bool TrySetWeight(int bounds, double weight, double[] numbers)
    {
        var place = weight > 0 ? bounds + 1 : bounds;
        weights[place] = double.IsFinite(numbers[place]) ? weight : 0;
        return weights[place] != 0;
    }

    private double Term(int place, double bound) =>
        place < weights.Length && weights[place] != 0 ? weights[place] * bound : 0;

    /// <summary>The distributions change different places, so the worst scenario takes the worst of each.</summary>
    private double[] WorstScenario()
    {
        space.Core.CopyTo(worst, 0);
        foreach (var distribution in space.Distributions)
        {
            var (choice, least) = (distribution[0], (int.MaxValue, 0.0));
            foreach (var realization in distribution)
            {
                if (Change(realization) is var change && change.CompareTo(least) < 0)
                    (choice, least) = (realization, change);
            }
            choice.ApplyTo(worst);
        }
        return worst;
    }

    /// <summary>
    /// What a realisation adds to the constant of the core: a number of infinite terms, and the rest.
    /// </summary>
    private (int Infinities, double Sum) Change(Realization realization)
    {
        var (infinities, sum) = (0, 0.0);
        for (var k = 0; k < realization.Places.Length; k++)
        {
            var place = realization.Places[k];
            var (before, after) = (Term(place, space.Core[place]), Term(place, realization.Values[k]));
            infinities += (double.IsFinite(after) ? 0 : 1) - (double.IsFinite(before) ? 0 : 1);
            sum += (double.IsFinite(after) ? after : 0) - (double.IsFinite(before) ? before : 0);
        }
        return (infinities, sum);
    }
}
