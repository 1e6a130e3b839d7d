namespace Boxstep;

/// <summary>
/// How much a search spends on its bounds. Most programs are solved soonest with little, so every search starts that
/// way. One whose tree has come to cost many times its root starts again with more.
/// </summary>
/// <param name="MostRounds">The most rounds of cuts at the root.</param>
/// <param name="StallShare">Cutting ends when a few rounds gain less than this share of all the gain so far.</param>
/// <param name="LongestCut">The terms that a cut may have, besides a share of the columns.</param>
/// <param name="Reliable">A pseudo-cost with so many observations needs no strong branching.</param>
/// <param name="Lookahead">Strong branching stops after so many columns in a row that are no better.</param>
/// <param name="PivotsPerTrial">The most pivots for one child in strong branching.</param>
/// <param name="FreeTrialWork">The pivots that strong branching may take before it has to keep to its share.</param>
internal sealed record SearchEffort(
    int MostRounds, double StallShare, int LongestCut, int Reliable, int Lookahead, int PivotsPerTrial,
    int FreeTrialWork)
{
    /// <summary>For the small searches of the heuristics.</summary>
    public static SearchEffort Slight => Brisk with { MostRounds = 5, FreeTrialWork = 400 };

    public static SearchEffort Brisk { get; } = new(
        MostRounds: 40, StallShare: 0.04, LongestCut: 40, Reliable: 2, Lookahead: 4, PivotsPerTrial: 25,
        FreeTrialWork: 2000);

    public static SearchEffort Thorough { get; } = new(
        MostRounds: 150, StallShare: 0.005, LongestCut: 100, Reliable: 4, Lookahead: 8, PivotsPerTrial: 50,
        FreeTrialWork: 20_000);
}
