namespace Boxstep;

/// <summary>The outcome of a solve of the p-median linear program, or of a part of one.</summary>
/// <param name="Status">How it ended.</param>
/// <param name="Plan">The best solution met, if any.</param>
/// <param name="Bound">The Lagrangian at <paramref name="Prices"/>; -∞ if there are none.</param>
/// <param name="Prices">Each customer's price; null if the solve was stopped at once.</param>
/// <param name="Work">The driver's.</param>
internal sealed record RelaxedPlan(
    SolveStatus Status, SitePlan? Plan, double Bound, double[]? Prices, BoxstepStatistics Work);
