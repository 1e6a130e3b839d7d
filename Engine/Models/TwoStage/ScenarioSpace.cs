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

    /// <summary>Independent draws, each with the same probability.</summary>
    public ScenarioSpace Sample(int count, int seed)
    {
        var state = Mix((ulong)seed);
        return Sample(count, (_, _) => (Mix(state += 0x9E3779B97F4A7C15) >> 11) / (double)(1L << 53));

        // SplitMix64 (Steele, Lea and Flood, 2014). System.Random gives related streams for neighbouring seeds.
        static ulong Mix(ulong z)
        {
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return z ^ (z >> 31);
        }
    }

    /// <summary>A Latin hypercube: draws among which each realisation has about its due share.</summary>
    public ScenarioSpace StratifiedSample(int count)
    {
        var random = new Random(0);
        var strata = Array.ConvertAll(distributions, _ => Enumerable.Range(0, count).ToArray());
        for (var d = 1; d < strata.Length; d++)
            random.Shuffle(strata[d]);
        return Sample(count, (draw, d) => (strata[d][draw] + random.NextDouble()) / count);
    }

    /// <param name="count">The number of draws.</param>
    /// <param name="quantile">For a draw and a distribution, a number from 0 up to 1.</param>
    private ScenarioSpace Sample(int count, Func<int, int, double> quantile)
    {
        var cumulative = Array.ConvertAll(distributions, distribution =>
        {
            var sum = 0.0;
            return Array.ConvertAll(distribution, realization => sum += realization.Probability);
        });
        var draws = new Realization[count];
        var (places, values) = (new List<int>(), new List<double>());
        for (var s = 0; s < count; s++)
        {
            places.Clear();
            values.Clear();
            for (var d = 0; d < distributions.Length; d++)
            {
                var drawn = distributions[d][FirstAbove(cumulative[d], quantile(s, d) * cumulative[d][^1])];
                places.AddRange(drawn.Places);
                values.AddRange(drawn.Values);
            }
            draws[s] = new Realization(1.0 / count, [.. places], [.. values]);
            Array.Sort(draws[s].Places, draws[s].Values);
        }
        return new ScenarioSpace(layout, core, [draws]);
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
            sums[place] += shares[place] < 1 - DriverTolerances.Rounding ? (1 - shares[place]) * core[place] : 0;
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

    private static int FirstAbove(double[] ascending, double value)
    {
        var (low, high) = (0, ascending.Length - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = ascending[middle] > value ? (low, middle) : (middle + 1, high);
        }
        return low;
    }
}
