using System.Globalization;

namespace Boxstep.Tests;

/// <summary>
/// Draws the numbers of a model that has a <see cref="Trait"/>, and holds its answer against the exact one. Amounts are
/// decimals, so that the sums which a generator forms of them are what a user would write.
/// </summary>
internal sealed class TraitNumbers
{
    /// <summary>The share of its terms by which a short sum of decimals changes when they become doubles.</summary>
    private const double DataRounding = 2e-15;

    private readonly HashSet<Trait> traits;
    private readonly int currency;
    private readonly int penalty;

    public TraitNumbers(Random random, Trait trait)
    {
        Random = random;
        traits = trait == Trait.Mixed ? [.. Enum.GetValues<Trait>().Where(_ => OneIn(2))] : [trait];
        currency = Has(Trait.OtherCurrency) ? random.Next(-10, 10) : 0;
        penalty = random.Next(5, 10);
    }

    public Random Random { get; }

    public double Penalty => Money(1, penalty);

    /// <inheritdoc cref="TraitCases.Try"/>
    public static void Try(Seed seed, int cases, Func<TraitNumbers, bool> check) =>
        TraitCases.Try(seed, cases, (random, trait) => check(new(random, trait)));

    /// <summary>The double that a reader makes of a decimal.</summary>
    public static double Read(decimal amount) =>
        double.Parse(amount.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public bool Has(Trait trait) => traits.Contains(trait);

    public bool OneIn(int count) => Random.Next(count) == 0;

    public double Cost(bool mayBeResidue = true) => mayBeResidue && Has(Trait.Residue) && OneIn(12)
        ? Money(6.123233995736766, -17)
        : Money(Random.Next(1, 2000), Magnitude() - 2);

    public double Barred() => Money(1, Random.Next(12, 31));

    public decimal Amount() => Random.Next(1, 2000) / 100m * PowerOfTen(Magnitude());

    /// <summary>An entry of a matrix.</summary>
    public double Coefficient() => Has(Trait.Residue) && OneIn(4) ? 6.123233995736766e-17 : Random.Next(1, 500) / 100.0;

    public decimal BigM() => PowerOfTen(Random.Next(6, 10));

    /// <summary>By how much a limit is too tight: not at all, by a hair, or plainly. It stays above zero.</summary>
    public decimal Shortage(decimal limit) => Math.Min(limit, Random.Next(3) switch
    {
        0 => 0,
        1 => PowerOfTen(-Random.Next(2, 8)) * (Has(Trait.CentsAndMillions) ? 1000 : 1),
        _ => Amount(),
    });

    /// <summary>The objective is within a gap of the optimum, as far as the data in doubles can tell.</summary>
    /// <param name="optimum">The exact one.</param>
    /// <param name="objective">The solver's.</param>
    /// <param name="gap">Relative to the optimum, or to an ordinary cost.</param>
    /// <param name="volume">The size of the amounts. Their rounding errors may be worth the dearest cost.</param>
    public void AssertNear(double optimum, double objective, double gap, double volume)
    {
        var dearest = Has(Trait.Penalties) ? Penalty : Money(20, Has(Trait.CentsAndMillions) ? 5 : 0);
        var scale = Math.Max(Math.Abs(optimum), Math.Min(1, Money(20, Has(Trait.CentsAndMillions) ? 5 : 0)));
        Assert.Equal(optimum, objective, gap * scale + DataRounding * volume * dearest);
    }

    /// <summary>The result has the exact status, and an objective and a bound within the default gap.</summary>
    /// <returns>Whether there is an optimum.</returns>
    public bool AssertSolved((SolveStatus Status, double Objective) exact, ModelResult result, double volume)
    {
        Assert.Equal(exact.Status, result.Status);
        if (exact.Status != SolveStatus.Optimal)
            return false;
        AssertNear(exact.Objective, result.Objective, 1.1e-6, volume);
        AssertNear(exact.Objective, result.Bound, 1.1e-6, volume);
        return true;
    }

    private static decimal PowerOfTen(int exponent) => (decimal)Math.Pow(10, exponent);

    private int Magnitude() => Has(Trait.CentsAndMillions) && OneIn(2) ? Random.Next(6) : 0;

    private double Money(double digits, int exponent) =>
        double.Parse(FormattableString.Invariant($"{digits}e{exponent + currency}"), CultureInfo.InvariantCulture);
}
