namespace Boxstep;

/// <summary>A basis of a node's relaxation, which stays meaningful while cuts come and go.</summary>
/// <param name="Statuses">Of the columns, and then of the program's own rows.</param>
/// <param name="TightCuts">The cuts whose slack is not basic.</param>
internal sealed record LpBasis(BasisStatus[] Statuses, Inequality[] TightCuts);
