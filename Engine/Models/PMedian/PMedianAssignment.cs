namespace Boxstep;

/// <summary>A part of a customer's demand, and the site that serves it.</summary>
/// <param name="Customer">The customer, from 0.</param>
/// <param name="Site">The site, from 0.</param>
/// <param name="Share">The paper's xᵢⱼ, above 0 and at most 1.</param>
public readonly record struct PMedianAssignment(int Customer, int Site, double Share);
