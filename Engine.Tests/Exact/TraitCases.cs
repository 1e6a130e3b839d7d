namespace Boxstep.Tests;

internal static class TraitCases
{
    /// <summary>
    /// Tries cases of every trait in turn. A case returns true if it had to be finished on the whole program, or
    /// stalled on the last digits of its data. Under 1% may.
    /// </summary>
    public static void Try(Seed seed, int cases, Func<Random, Trait, bool> check)
    {
        var (traits, undecided) = (Enum.GetValues<Trait>(), 0);
        for (var number = seed.Value; number < seed.Value + cases; number++)
        {
            var trait = traits[number % traits.Length];
            try
            {
                undecided += check(new Random(number), trait) ? 1 : 0;
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"{trait}, seed {number}", error);
            }
        }

        Assert.True(100 * undecided < cases, $"{undecided} of {cases} cases were not decided.");
    }
}
