namespace Boxstep;

/// <summary>
/// The solution behind a cut of <see cref="BoxstepOptions.SingleCut"/>: the supports that it adds up.
/// </summary>
internal sealed record SummedCuts(WeightedCut[] Parts);
