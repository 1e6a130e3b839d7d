namespace Boxstep;

/// <summary>
/// Shows a p-median solution and its bound to the <see cref="OptimalityCheck"/>. The program's vertices are simple
/// fractions, so no dearer price hides behind a tiny violation, and the customers' prices tell what it is worth.
/// </summary>
internal static class PlanCheck
{
    /// <summary>Whether there is a solution, and it is optimal within the gap of the options.</summary>
    public static bool Passes(NeighbourLists neighbours, int medianCount, RelaxedPlan outcome, BoxstepOptions options)
    {
        if (outcome is not { Plan.Openings: var openings, Prices: { } prices })
            return false;
        var shares = new List<PMedianAssignment>(neighbours.CustomerCount);
        var savings = new double[openings.Length];
        var check = new OptimalityCheck(options.ValueScale, reach: 1, SitePlan.UnservedShare * medianCount);
        SitePlan.Serve(neighbours, openings, shares);
        for (var (k, rank) = (0, 0); k < shares.Count; k++)
        {
            // A customer's shares are listed in the order of its neighbours.
            var (customer, site, share) = shares[k];
            rank = neighbours.FirstOpen(customer, k > 0 && shares[k - 1].Customer == customer ? rank + 1 : 0, openings);
            var cost = neighbours.At(customer, rank).Cost;
            var saving = Math.Max(0, prices[customer] - cost);
            check.AddValue(cost, share, 0, 1);
            check.AddViolation(share - openings[site], share, saving, largestEntry: 1);
            savings[site] += saving;
        }

        var total = default(CompensatedSum);
        foreach (var opening in openings)
        {
            check.AddValue(0, opening, 0, 1);
            total.Add(opening);
        }
        var leastSaving = savings.Where((_, site) => openings[site] > 0).Min();
        check.AddViolation(total.Minus(medianCount), medianCount, leastSaving, largestEntry: 1);
        check.AddBound(outcome.Bound);
        return check.PassesAtItsDuals(options.CheckedGap);
    }
}
