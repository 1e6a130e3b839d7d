using System.Numerics;

namespace Boxstep;

/// <summary>
/// The numbers of a base program, and independent distributions over them. A scenario takes one realisation of each
/// distribution. Scenarios are numbered like an odometer, the last distribution turning fastest, and are never stored.
/// </summary>
internal sealed class ScenarioSpace(StageLayout layout, double[] core, Realization[][] distributions)
{
    public StageLayout Layout => layout;

    /// <summary>The numbers of the base program, by place.</summary>
    public double[] Core => core;

    /// <summary>No two of them change the same place.</summary>
    public Realization[][] Distributions => distributions;

    public BigInteger Count { get; } = distributions.Aggregate(BigInteger.One, (count, d) => count * d.Length);

    /// <summary>The places that some scenario changes, ascending.</summary>
    public int[] RandomPlaces => field ??= FindRandomPlaces();

    /// <summary>Whether T or W differs between scenarios.</summary>
    public bool HasRandomMatrix => RandomPlaces is [.., var last] && layout[last].Kind == NumberKind.Coefficient;

    /// <summary>Whether q and W are the same in every scenario.</summary>
    public bool HasFixedRecourse => Array.TrueForAll(
        RandomPlaces, place => layout.IsBound(place) || layout[place].Column < layout.FirstColumns);

    /// <summary>The one scenario that has each number's mean. A bound that can be infinite is so.</summary>
    public ScenarioSpace Mean => field ??= FindMean();

    public double ProbabilityOf(int scenario)
    {
        var probability = 1.0;
        for (var d = distributions.Length - 1; d >= 0; d--)
        {
            (scenario, var choice) = Math.DivRem(scenario, distributions[d].Length);
            probability *= distributions[d][choice].Probability;
        }
        return probability;
    }

    /// <summary>The numbers of one scenario.</summary>
    public double[] NumbersOf(int scenario)
    {
        double[] numbers = [.. core];
        for (var d = distributions.Length - 1; d >= 0; d--)
        {
            (scenario, var choice) = Math.DivRem(scenario, distributions[d].Length);
            distributions[d][choice].ApplyTo(numbers);
        }
        return numbers;
    }

    /// <summary>The same space, in which equal scenarios are one.</summary>
    public ScenarioSpace Merged() => new(layout, core, Array.ConvertAll(distributions, distribution => distribution
        .GroupBy(realization => realization, Realization.SameChanges)
        .Select(same => new Realization(same.Sum(r => r.Probability), same.Key.Places, same.Key.Values)).ToArray()));

    /// <summary>
    /// The recession problem: every finite bound is 0, and x lies within ±1. Its solutions are the directions in
    /// which a feasible x can go on for ever, and its objective is the rate at which the cost then changes.
    /// </summary>
    public ScenarioSpace Recession()
    {
        var cone = core.Select((value, place) => Receded(place, value)).ToArray();
        for (var place = 0; place < StageLayout.ColumnBounds(layout.FirstColumns); place++)
            cone[place] = Math.Clamp(cone[place], -1, 1);
        cone[layout.Constant] = 0;
        return new ScenarioSpace(layout, cone, Array.ConvertAll(distributions, d => Array.ConvertAll(d, Recede)));

        Realization Recede(Realization realization) => Realization.Of(
            realization.Probability, realization.Changes.Select(c => (c.Place, Receded(c.Place, c.Value))), cone);

        double Receded(int place, double value) => layout.IsBound(place) && double.IsFinite(value) ? 0 : value;
    }

    private ScenarioSpace FindMean()
    {
        var (sums, shares) = (new double[core.Length], new double[core.Length]);
        foreach (var distribution in distributions)
        {
            var total = distribution.Sum(realization => realization.Probability);
            foreach (var realization in distribution.Where(realization => realization.Probability > 0))
            {
                for (var k = 0; k < realization.Places.Length; k++)
                {
                    sums[realization.Places[k]] += realization.Probability / total * realization.Values[k];
                    shares[realization.Places[k]] += realization.Probability / total;
                }
            }
        }
        for (var place = 0; place < sums.Length; place++)
            sums[place] += shares[place] < 1 - DriverTolerances.SameNumber ? (1 - shares[place]) * core[place] : 0;
        return new ScenarioSpace(layout, sums, []);
    }

    private int[] FindRandomPlaces()
    {
        var isRandom = new bool[core.Length];
        foreach (var realization in distributions.SelectMany(d => d))
        {
            foreach (var place in realization.Places)
                isRandom[place] = true;
        }
        return [.. Enumerable.Range(0, core.Length).Where(place => isRandom[place])];
    }
}
