namespace Boxstep;

/// <summary>Draws scenarios from a space. The draws make a space of their own, and are equally likely.</summary>
internal static class ScenarioSampling
{
    public static ScenarioSpace Independent(ScenarioSpace space, int count, int seed)
    {
        var state = Mix((ulong)seed);
        return Sample(space, count, (_, _) => (Mix(state += 0x9E3779B97F4A7C15) >> 11) / (double)(1L << 53));

        // SplitMix64 (Steele, Lea and Flood, 2014). System.Random gives related streams for neighbouring seeds.
        static ulong Mix(ulong z)
        {
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return z ^ (z >> 31);
        }
    }

    /// <summary>A Latin hypercube: draws among which each realisation has about its due share.</summary>
    public static ScenarioSpace Stratified(ScenarioSpace space, int count)
    {
        var random = new Random(0);
        var strata = Array.ConvertAll(space.Distributions, _ => Enumerable.Range(0, count).ToArray());
        for (var d = 1; d < strata.Length; d++)
            random.Shuffle(strata[d]);
        return Sample(space, count, (draw, d) => (strata[d][draw] + random.NextDouble()) / count);
    }

    /// <param name="space">What to draw from.</param>
    /// <param name="count">The number of draws.</param>
    /// <param name="quantile">For a draw and a distribution, a number from 0 up to 1.</param>
    private static ScenarioSpace Sample(ScenarioSpace space, int count, Func<int, int, double> quantile)
    {
        var cumulative = Array.ConvertAll(space.Distributions, distribution =>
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
            for (var d = 0; d < cumulative.Length; d++)
            {
                var drawn = space.Distributions[d][FirstAbove(cumulative[d], quantile(s, d) * cumulative[d][^1])];
                places.AddRange(drawn.Places);
                values.AddRange(drawn.Values);
            }
            draws[s] = new Realization(1.0 / count, [.. places], [.. values]);
            Array.Sort(draws[s].Places, draws[s].Values);
        }
        return new ScenarioSpace(space.Layout, space.Core, [draws]);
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
