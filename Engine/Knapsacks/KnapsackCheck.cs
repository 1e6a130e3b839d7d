namespace Boxstep;

/// <summary>
/// Shows a knapsack's amounts and price to the <see cref="OptimalityCheck"/>. The critical item is the one that sets
/// the price; -1 if the budget does not bind.
/// </summary>
internal readonly ref struct KnapsackCheck(KnapsackItems items, double budget, ReadOnlySpan<double> amounts)
{
    /// <summary>The relative gap within which amounts are optimal.</summary>
    private const double Gap = 1e-9;

    /// <summary>The most that one product and one sum can lose, as a share of their size.</summary>
    private const double TermError = 4e-16;

    private readonly KnapsackItems items = items;
    private readonly ReadOnlySpan<double> amounts = amounts;

    /// <summary>
    /// Judges by the most that the selection's sums can have lost. False says only that this does not settle it.
    /// </summary>
    /// <param name="critical">The critical item.</param>
    /// <param name="price">Its profit per unit of weight.</param>
    /// <param name="scale">The size of the budget and of the weights at the lighter bounds.</param>
    /// <param name="room">What was left for the critical item.</param>
    /// <param name="objective">The profit.</param>
    public bool PassesByErrorBound(int critical, double price, double scale, double room, out double objective)
    {
        objective = VectorKernels.Dot(items.Profits, amounts);
        var error = (TermError * amounts.Length + KnapsackItems.OverdraftTolerance) * (scale + Math.Abs(room));

        // The price holds only as far as the critical item can make up for the error.
        var leeway = critical < 0 ? room : Math.Abs(items.Weights[critical])
            * Math.Min(amounts[critical] - items.Lower(critical), items.Upper(critical) - amounts[critical]);
        var check = new OptimalityCheck(unit: 0, reach: 0, feasibility: Math.Min(leeway, Gap * Math.Abs(budget)));
        check.AddConstant(objective);
        check.AddViolation(error, size: 0, price, largestEntry: 1);
        return check.PassesAtItsDuals(Gap);
    }

    /// <summary>Judges by the data themselves.</summary>
    public bool Passes(int critical, double price, out double objective)
    {
        var (room, size) = items.RoomLeft(budget, amounts);
        var rounding = KnapsackItems.OverdraftTolerance * size;
        var check = new OptimalityCheck(unit: 0, VectorKernels.MaxMagnitude(amounts), feasibility: 0);
        for (var i = 0; i < amounts.Length; i++)
        {
            var (profit, charge) = (items.Profits[i], price * items.Weights[i]);
            check.AddValue(-profit, amounts[i], items.Lower(i), items.Upper(i));
            if (Math.Abs(charge - profit) > TermError * Math.Abs(profit))
                check.AddReducedCost(charge - profit, amounts[i], items.Lower(i), items.Upper(i), rounding: 0);
        }
        check.AddViolation(-room - rounding, size, price, largestEntry: 1);
        check.AddReducedCost(price, Math.Max(0, room - rounding), 0, double.PositiveInfinity, rounding: 0);

        // An item that only makes up for an overdraft within rounding error is not needed, and may be a barred one.
        if (critical >= 0 && Math.Abs(items.Weights[critical] * (items.Heavier(critical) - amounts[critical])) is > 0
            and var forgone && forgone <= rounding)
            check.AddViolation(forgone, size, price, largestEntry: 1);
        objective = 0 - check.Objective;
        return check.Passes(Gap);
    }
}
