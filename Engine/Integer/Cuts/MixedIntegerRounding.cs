namespace Boxstep;

/// <summary>
/// The complemented mixed-integer rounding of Marchand and Wolsey (2001). The row is divided by some δ and rounded, and
/// the rule looks for the δ, and the bounds to measure from, that cut deepest. On a row of the simplex tableau δ = 1
/// gives Gomory's mixed-integer cut.
/// </summary>
internal sealed class MixedIntegerRounding
{
    /// <summary>The side's fraction has to be this far from 0 and from 1, or the cut would magnify errors.</summary>
    private const double LeastFraction = 0.005;

    /// <summary>A side of more than so many δ has too few digits left for its fraction.</summary>
    private const double LargestQuotient = 1e7;

    private const int MostDivisors = 8;
    private const int MostComplements = 12;

    private readonly List<double> divisors = [];
    private readonly List<int> inside = [];

    /// <summary>Sets the coefficients of the best cut that it finds.</summary>
    /// <returns>Its efficacy among the knapsack's variables, the weight of s, and the side.</returns>
    public (double Efficacy, double Weight, double Side) Round(MixedKnapsack row)
    {
        ListDivisors(row);
        var (best, divisor) = (0.0, 0.0);
        foreach (var candidate in divisors)
            Consider(row, candidate, ref best, ref divisor);
        if (best == 0)
            return default;

        var first = divisor;
        for (var halves = 2; halves <= 8; halves *= 2)
            Consider(row, first / halves, ref best, ref divisor);
        for (var k = 0; k < Math.Min(inside.Count, MostComplements); k++)
        {
            ref var term = ref row.Wholes[inside[k]];
            if (term.Range > LargestQuotient)
                continue;
            row.Complement(ref term);
            if (!Consider(row, divisor, ref best, ref divisor))
                row.Complement(ref term);
        }

        var whole = Math.Floor(row.Side / divisor);
        var fraction = row.Side / divisor - whole;
        foreach (ref var term in row.Wholes)
            term.Coefficient = Rounded(term.Entry / divisor, fraction, 1 / (1 - fraction));
        return (best, 1 / (divisor * (1 - fraction)), whole);
    }

    private static double Rounded(double entry, double fraction, double stretch)
    {
        var whole = Math.Floor(entry);
        return whole + Branchless.Max(0, entry - whole - fraction) * stretch;
    }

    private void ListDivisors(MixedKnapsack row)
    {
        divisors.Clear();
        inside.Clear();
        divisors.Add(1);
        var terms = row.Wholes;
        var largest = 0.0;
        for (var k = 0; k < terms.Length; k++)
        {
            var size = Math.Abs(terms[k].Entry);
            largest = Branchless.Max(largest, size);
            if (terms[k].Value <= MipTolerances.Integrality)
                continue;
            inside.Add(k);
            if (divisors.Count < MostDivisors && size > MipTolerances.Feasibility && !IsListed(size))
                divisors.Add(size);
        }

        divisors.Add(largest + 1);
    }

    private bool IsListed(double divisor)
    {
        foreach (var other in divisors)
        {
            if (Math.Abs(other - divisor) <= MipTolerances.Feasibility * divisor)
                return true;
        }

        return false;
    }

    /// <summary>Takes a divisor if its cut is deeper than the best so far.</summary>
    private bool Consider(MixedKnapsack row, double candidate, ref double best, ref double divisor)
    {
        var (scale, quotient) = (1 / candidate, row.Side / candidate);
        var fraction = quotient - Math.Floor(quotient);
        if (!(fraction is > LeastFraction and < 1 - LeastFraction) || Math.Abs(quotient) > LargestQuotient)
            return false;
        var terms = row.Wholes;
        var stretch = 1 / (1 - fraction);
        var violation = -Math.Floor(quotient) - row.ContinuousValue * scale * stretch;
        foreach (var k in inside)
            violation += Rounded(terms[k].Entry * scale, fraction, stretch) * terms[k].Value;
        if (violation <= MipTolerances.LeastEfficacy)
            return false;

        var squares = row.ContinuousSquares * (scale * stretch) * (scale * stretch);
        foreach (ref var term in terms)
        {
            var coefficient = Rounded(term.Entry * scale, fraction, stretch);
            squares += coefficient * coefficient;
        }

        var efficacy = violation / Math.Sqrt(squares);
        if (!(efficacy > best * (1 + MipTolerances.Feasibility)))
            return false;
        (best, divisor) = (efficacy, candidate);
        return true;
    }
}
