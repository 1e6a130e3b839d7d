using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// Cover cuts for a knapsack of binaries, lifted by a superadditive function. A cover C is a set of terms whose entries
/// add up to b + λ with λ > 0. Without a continuous part the lifting is that of Letchford and Souli (2019), and with
/// one it is that of Marchand and Wolsey (1999). After variable bounds are put in, the latter gives flow covers.
/// </summary>
internal sealed class LiftedCover
{
    /// <summary>λ has to be at least this share of b, so that rounding cannot have made the cover.</summary>
    private const double LeastExcess = 1e-6;

    private readonly List<(double Key, double Entry, int Term)> order = [];
    private readonly List<int> cover = [];
    private readonly List<double> sums = [];

    /// <inheritdoc cref="MixedIntegerRounding.Round"/>
    public (double Efficacy, double Weight, double Side) Lift(MixedKnapsack row)
    {
        foreach (ref var term in row.Wholes)
        {
            if (term.Range != 1)
                return default;
        }

        foreach (ref var term in row.Wholes)
        {
            if (term.Entry < 0)
                row.Complement(ref term);
        }

        var least = LeastExcess * Math.Max(10, row.Side);
        if (row.Side < least || FindCover(row, least) is var excess && excess <= least)
            return default;
        var (weight, side) = row.ContinuousSquares == 0 ? LiftPure(row, excess, least / 100) : LiftMixed(row, excess);
        var (violation, squares) = (-side - weight * row.ContinuousValue, weight * weight * row.ContinuousSquares);
        foreach (ref var term in row.Wholes)
        {
            (violation, squares) =
                (violation + term.Coefficient * term.Value, squares + term.Coefficient * term.Coefficient);
        }
        return violation > MipTolerances.LeastEfficacy ? (violation / Math.Sqrt(squares), weight, side) : default;
    }

    /// <summary>Takes the terms that are at 1, and then those that fill most of the knapsack. Returns λ.</summary>
    private double FindCover(MixedKnapsack row, double leastExcess)
    {
        order.Clear();
        cover.Clear();
        var terms = row.Wholes;
        for (var k = 0; k < terms.Length; k++)
        {
            var (entry, value) = (terms[k].Entry, terms[k].Value);
            if (value > MipTolerances.Integrality)
                order.Add((value > 1 - MipTolerances.Integrality ? double.MinValue : -entry * value, -entry, k));
        }

        order.Sort();
        var excess = -row.Side;
        for (var k = 0; k < order.Count && excess <= leastExcess; k++)
        {
            cover.Add(order[k].Term);
            excess -= order[k].Entry;
        }

        sums.Clear();
        foreach (var k in cover)
            sums.Add(-terms[k].Entry);
        sums.Sort();
        foreach (ref var entry in CollectionsMarshal.AsSpan(sums))
            entry = -entry;
        return excess;
    }

    /// <summary>
    /// The cover's entries are capped at the level at which they add up to b. A term then counts as h if it is larger
    /// than the h largest of them together.
    /// </summary>
    private (double Weight, double Side) LiftPure(MixedKnapsack row, double excess, double tolerance)
    {
        var (capped, top) = (1, sums[0]);
        for (; capped < sums.Count && (top - excess) / capped < sums[capped]; capped++)
            top += sums[capped];
        var (cap, total) = ((top - excess) / capped, 0.0);
        for (var h = 0; h < sums.Count; h++)
            sums[h] = total += Math.Min(sums[h], cap);
        foreach (ref var term in row.Wholes)
            term.Coefficient = CountBelow(term.Entry - tolerance);
        foreach (var k in cover)
            row.Wholes[k].Coefficient = Math.Max(1, row.Wholes[k].Coefficient);
        return (0, cover.Count - 1);
    }

    /// <summary>
    /// A term of the cover counts as min(a, λ). For the others the function rises by λ just before each partial sum of
    /// the cover's entries above λ, and from the last on it rises without end.
    /// </summary>
    private (double Weight, double Side) LiftMixed(MixedKnapsack row, double excess)
    {
        sums.RemoveAll(entry => entry <= excess);
        if (sums.Count == 0)
            return (0, double.PositiveInfinity);
        for (var h = 1; h < sums.Count; h++)
            sums[h] += sums[h - 1];
        foreach (ref var term in row.Wholes)
        {
            var passed = Math.Min(CountBelow(term.Entry), sums.Count - 1);
            term.Coefficient = passed + Math.Max(0, term.Entry - sums[passed] + excess) / excess;
        }

        var side = -1.0;
        foreach (var k in cover)
            side += row.Wholes[k].Coefficient = Math.Min(1, row.Wholes[k].Entry / excess);
        return (1 / excess, side);
    }

    private int CountBelow(double entry)
    {
        var count = 0;
        while (count < sums.Count && sums[count] < entry)
            count++;
        return count;
    }
}
