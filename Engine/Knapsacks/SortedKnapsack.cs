namespace Boxstep;

/// <summary>
/// Solves a <see cref="ContinuousKnapsack"/> by sorting its candidates and bisecting their order. Each trial weighs its
/// amounts afresh, so a huge bound that the trial does not use costs no digits.
/// </summary>
/// <param name="items">The data.</param>
/// <param name="budget">The greatest total weight.</param>
/// <param name="keys">Each candidate's -p / w.</param>
/// <param name="candidates">The items that gain by moving to their heavier bounds.</param>
/// <param name="amounts">Holds the amounts of the other items, and receives those of the candidates.</param>
internal readonly ref struct SortedKnapsack(
    KnapsackItems items, double budget, Span<double> keys, Span<int> candidates, Span<double> amounts)
{
    private readonly KnapsackItems items = items;
    private readonly Span<double> keys = keys, amounts = amounts;
    private readonly Span<int> candidates = candidates;

    /// <param name="seller">The cheapest item that sells room without limit; -1 if there is none.</param>
    /// <param name="sellingPrice">Its price, or infinity.</param>
    /// <returns>The item that sets the price, or -1, and the price.</returns>
    public (int Critical, double Price) Solve(int seller, double sellingPrice)
    {
        keys.Sort(candidates);
        var fitting = 0;
        while (fitting < keys.Length && -keys[fitting] > sellingPrice)
            fitting++;
        if (seller >= 0)
        {
            amounts[seller] = items.Lower(seller);
            if (!Fit(fitting))
                return (TakeWhatIsLeft(seller), sellingPrice);
        }

        for (var tooMany = keys.Length + 1; tooMany - fitting > 1;)
        {
            var middle = (fitting + tooMany) / 2;
            (fitting, tooMany) = Fit(middle) ? (middle, tooMany) : (fitting, middle);
        }
        Take(fitting);
        return fitting < keys.Length ? (TakeWhatIsLeft(candidates[fitting]), -keys[fitting]) : (-1, 0);
    }

    private bool Fit(int count)
    {
        Take(count);
        return !items.Overdraw(budget, amounts);
    }

    private void Take(int count)
    {
        for (var k = 0; k < candidates.Length; k++)
            amounts[candidates[k]] = k < count ? items.Heavier(candidates[k]) : items.Lighter(candidates[k]);
    }

    private int TakeWhatIsLeft(int item)
    {
        amounts[item] = 0;
        amounts[item] = items.Clamp(item, 0.0 + items.RoomLeft(budget, amounts).Room / items.Weights[item]);
        return item;
    }
}
