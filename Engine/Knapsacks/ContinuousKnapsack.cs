namespace Boxstep;

/// <summary>
/// Maximises p·x subject to w·x ≤ budget and l ≤ x ≤ u, in expected linear time (Balas and Zemel, 1980). Profits p and
/// weights w may have any sign. It is a workspace for one thread, and allocates only when it meets more items than
/// ever.
/// </summary>
/// <remarks>
/// Every item starts at its lighter bound. Those that gain by moving to the heavier one are the candidates, and the
/// budget goes to them in the order of p / w. That order is never sorted out: a selection finds where the budget ends.
/// Only if its answer fails the last check is it found again, by <see cref="SortedKnapsack"/>.
/// </remarks>
public sealed class ContinuousKnapsack
{
    private readonly UseGuard guard = new();
    private double[] keys = [];
    private int[] candidates = [];
    private double[] sizes = [];

    /// <summary>Solves a knapsack whose amounts lie between 0 and 1.</summary>
    /// <param name="profits">The profit of each whole item.</param>
    /// <param name="weights">The weight of each whole item.</param>
    /// <param name="budget">The greatest total weight.</param>
    /// <param name="amounts">Receives the optimal amounts, of which at most one is a fraction.</param>
    /// <exception cref="ArgumentException">The spans differ in length, or a number is not finite.</exception>
    public KnapsackResult Solve(ReadOnlySpan<double> profits, ReadOnlySpan<double> weights, double budget,
        Span<double> amounts) => Solve(profits, weights, [], [], budget, amounts);

    /// <summary>Solves a knapsack with bounds on its items.</summary>
    /// <param name="profits">The profit of one unit of each item.</param>
    /// <param name="weights">The weight of one unit of each item.</param>
    /// <param name="lower">The least amount of each item, finite; empty for all 0.</param>
    /// <param name="upper">The greatest amount of each item, which may be infinite; empty for all 1.</param>
    /// <param name="budget">The greatest total weight.</param>
    /// <param name="amounts">Receives the optimal amounts, of which at most one is strictly between its bounds.</param>
    /// <exception cref="ArgumentException">The spans differ in length, or hold a value that is not allowed.</exception>
    public KnapsackResult Solve(ReadOnlySpan<double> profits, ReadOnlySpan<double> weights, ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper, double budget, Span<double> amounts)
    {
        using var use = guard.Enter();
        var items = new KnapsackItems(profits, weights, lower, upper);
        items.Validate(budget, amounts.Length);
        if (keys.Length < amounts.Length)
            (keys, candidates, sizes) =
                (new double[amounts.Length], new int[amounts.Length], new double[amounts.Length]);

        // An item of negative weight and no upper bound has no lighter bound. It sells room, at the price p / w.
        var (seller, sellingPrice) = (-1, double.PositiveInfinity);
        var (room, scale, count, endless) = (budget, Math.Abs(budget), 0, false);
        for (var i = 0; i < amounts.Length; i++)
        {
            var (p, w, l, u) = (profits[i], weights[i], items.Lower(i), items.Upper(i));
            amounts[i] = w < 0 || (w == 0 && p > 0) ? u : l;
            if (double.IsInfinity(amounts[i]))
            {
                amounts[i] = l;
                endless |= p > 0;
                if (w < 0 && Math.Abs(p / w) < sellingPrice)
                    (seller, sellingPrice) = (i, Math.Abs(p / w));
            }
            else if (w != 0)
            {
                (keys[count], candidates[count], sizes[i]) = (-p / w, i, Math.Abs(w) * (u - l));
                count += keys[count] < 0 ? 1 : 0;
            }
            room -= w * amounts[i];
            scale += Math.Abs(w * amounts[i]);
        }
        if (seller < 0 && room < -KnapsackItems.OverdraftTolerance * scale && items.Overdraw(budget, amounts))
            return new(SolveStatus.Infeasible);

        var taken = 0;
        if (seller >= 0)
        {
            taken = Selection.MoveBelowToFront(keys.AsSpan(0, count), candidates, -sellingPrice);
            room -= Size(0, taken);
        }
        if (endless || (seller >= 0 && double.IsInfinity(room)))
            return new(SolveStatus.Unbounded);

        var (critical, price) = (-1, 0.0);
        if (seller >= 0 && room < 0)
            (critical, price) = (seller, sellingPrice);
        else if ((taken = Fill(taken, count, ref room)) < count)
            (critical, price) = (candidates[taken], -keys[taken]);
        if (critical >= 0)
            amounts[critical] = items.Clamp(critical, amounts[critical] + room / weights[critical]);
        foreach (var i in candidates.AsSpan(0, taken))
            amounts[i] = items.Heavier(i);

        var check = new KnapsackCheck(items, budget, amounts);
        if (check.PassesByErrorBound(critical, price, scale, room, out var objective) ||
            check.Passes(critical, price, out objective))
            return new(SolveStatus.Optimal, objective, price);
        var sorted = new SortedKnapsack(items, budget, keys.AsSpan(0, count), candidates.AsSpan(0, count), amounts);
        (critical, price) = sorted.Solve(seller, sellingPrice);
        var status = check.Passes(critical, price, out objective) ? SolveStatus.Optimal : SolveStatus.Stalled;
        return new(status, objective, price);
    }

    /// <summary>
    /// Moves the best candidates that fit to the front. Returns the place of the first that does not.
    /// </summary>
    private int Fill(int start, int count, ref double room)
    {
        var end = count;
        for (var round = 1u; start < end; round++)
        {
            var pivot = Selection.ChoosePivot(keys.AsSpan(start..end), round);
            var better = start + Selection.MoveBelowToFront(keys.AsSpan(start..end), candidates.AsSpan(start), pivot);
            var size = Size(start, better);
            if (better > start && size > room)
            {
                end = better;
                continue;
            }
            room -= size;
            var tied = better + Selection.MoveEqualToFront(keys.AsSpan(better..end), candidates.AsSpan(better), pivot);
            for (start = better; start < tied; start++)
            {
                if (sizes[candidates[start]] > room)
                    return start;
                room -= sizes[candidates[start]];
            }
        }

        // By rounding, a group that was too large as a whole may fit one by one. Its last member then sets the price.
        if (start < count)
            room += sizes[candidates[--start]];
        return start;
    }

    private double Size(int start, int end)
    {
        var size = 0.0;
        foreach (var i in candidates.AsSpan(start..end))
            size += sizes[i];
        return size;
    }
}
