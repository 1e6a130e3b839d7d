namespace Boxstep;

/// <summary>
/// A valid row in the form that the rounding rules need: Σ a·z − s ≤ b, where each z is a whole distance from a bound,
/// and s ≥ 0 is a weighted sum of the distances of continuous variables from theirs (Marchand and Wolsey, 2001).
/// </summary>
/// <remarks>
/// A rule answers with a coefficient for each z, one for s, and a side. <see cref="WriteCut"/> turns those back into a
/// row in the columns.
/// </remarks>
internal sealed class MixedKnapsack(SeparationPoint point)
{
    private readonly IndexedVector integerEntries = new();
    private Whole[] wholes = [];
    private Part[] parts = [];
    private int wholeCount;
    private int partCount;
    private double size;

    /// <summary>The terms a·z.</summary>
    public Span<Whole> Wholes => wholes.AsSpan(0, wholeCount);

    /// <summary>The number b.</summary>
    public double Side { get; private set; }

    /// <summary>The value of s at the point.</summary>
    public double ContinuousValue { get; private set; }

    /// <summary>The sum of the squares of the weights in s.</summary>
    public double ContinuousSquares { get; private set; }

    /// <summary>Takes the row sign × Σ entry × variable ≤ 0. False if it cannot give a cut.</summary>
    public bool TryLoad(SparseLine entries, int sign)
    {
        Growth.Ensure(ref wholes, 2 * entries.Length);
        Growth.Ensure(ref parts, entries.Length);
        integerEntries.Clear();
        integerEntries.EnsureDimension(point.Values.Length);
        (wholeCount, partCount, Side, size, ContinuousValue, ContinuousSquares) = (0, 0, 0, 0, 0, 0);
        foreach (var (variable, entry) in entries)
        {
            if (!TryAdd(variable, sign * entry))
                return false;
        }

        var isFractional = false;
        foreach (var variable in integerEntries.Indices)
        {
            if (!TryAddWhole(variable, integerEntries.Exact(variable)))
                return false;
            isFractional |= wholeCount > 0 && !MipTolerances.IsWhole(wholes[wholeCount - 1].Value);
        }

        Side += MipTolerances.RelativeEquality / 10 * size;
        return isFractional;
    }

    /// <summary>Measures a term from its other bound, which has to be finite.</summary>
    public void Complement(ref Whole term)
    {
        Side -= term.Entry * term.Range;
        (term.Origin, term.Direction) = (term.Origin + term.Direction * term.Range, -term.Direction);
        (term.Entry, term.Value) = (-term.Entry, term.Range - term.Value);
    }

    /// <summary>Writes Σ coefficient·z − weight·s ≤ side in the columns, with the terms' own coefficients.</summary>
    public void WriteCut(double weight, double side, CutBuilder cut)
    {
        cut.Start(side);
        foreach (ref var term in Wholes)
        {
            if (term.Coefficient == 0)
                continue;
            cut.AddConstant(-term.Coefficient * term.Direction * term.Origin);
            Add(term.Variable, term.Coefficient * term.Direction, cut);
        }

        foreach (var (variable, entry, direction, bound) in parts.AsSpan(0, partCount))
        {
            var coefficient = weight * entry;
            cut.AddConstant(-coefficient * bound.IfZero);
            Add(variable, coefficient * direction, cut);
            if (bound.Binary >= 0)
                cut.Add(bound.Binary, -coefficient * bound.Slope);
        }
    }

    private void Add(int variable, double coefficient, CutBuilder cut)
    {
        if (variable < point.ColumnCount)
            cut.Add(variable, coefficient);
        else
            cut.Add(point.Rows.Terms(variable - point.ColumnCount), coefficient);
    }

    private bool TryAdd(int variable, double entry)
    {
        var (lower, upper, value) = (point.Lower(variable), point.Upper(variable), point.Values[variable]);
        if (lower == upper)
        {
            Shift(entry * lower);
            return true;
        }

        var isColumn = variable < point.ColumnCount;
        var (below, above) = (new VariableBound(-1, lower, lower), new VariableBound(-1, -upper, -upper));
        var (toBelow, toAbove) = (value - lower, upper - value);
        var isInteger = isColumn
            ? point.Program.IsInteger[variable]
            : point.Rows.IsIntegral(variable - point.ColumnCount);
        var toSimpleBound = Math.Min(toBelow, toAbove);
        if (isColumn && !(isInteger && upper - lower == 1))
        {
            Prefer(2 * variable, ref below, ref toBelow);
            Prefer(2 * variable + 1, ref above, ref toAbove);
        }

        // An integer that rests on a variable bound is of more use as a flow that the binary switches.
        var isSwitched = Math.Min(toBelow, toAbove) <= MipTolerances.Feasibility
            && toSimpleBound > MipTolerances.Feasibility;
        if (isInteger && !isSwitched)
        {
            integerEntries.Add(variable, entry);
            return true;
        }

        var isTie = Math.Abs(toBelow - toAbove) <= MipTolerances.Feasibility;

        // Of two bounds that are equally near, the one that lets the distance be left out gives the stronger cut.
        var usesBelow = isTie ? entry > 0 : toBelow < toAbove;
        return usesBelow
            ? TryAddPart(variable, entry, 1, below, toBelow)
            : TryAddPart(variable, -entry, -1, above, toAbove);
    }

    private void Prefer(int literal, ref VariableBound bound, ref double distance)
    {
        ref readonly var candidate = ref point.NearestBound(literal);
        if (candidate.Binary >= 0 && point.DistanceFrom(literal, candidate) is var near
            && near <= distance + MipTolerances.Feasibility)
        {
            (bound, distance) = (candidate, near);
        }
    }

    /// <summary>A distance with a positive entry only makes the row harder to meet, and is left out.</summary>
    private bool TryAddPart(int variable, double entry, int direction, VariableBound bound, double distance)
    {
        if (double.IsInfinity(bound.IfZero))
            return false;
        Shift(entry * bound.IfZero);
        if (bound.Binary >= 0)
            integerEntries.Add(bound.Binary, entry * bound.Slope);
        if (entry > 0)
            return true;
        parts[partCount++] = new Part(variable, entry, direction, bound);
        ContinuousValue -= entry * Math.Max(0, distance);
        ContinuousSquares += entry * entry;
        return true;
    }

    private bool TryAddWhole(int variable, double entry)
    {
        if (entry == 0)
            return true;
        var (lower, upper, value) = (point.Lower(variable), point.Upper(variable), point.Values[variable]);
        if (variable >= point.ColumnCount)
        {
            (lower, upper) =
                (Math.Ceiling(lower - MipTolerances.Feasibility), Math.Floor(upper + MipTolerances.Feasibility));
        }
        var (origin, direction) = value - lower <= upper - value ? (lower, 1) : (upper, -1);
        if (double.IsInfinity(origin))
            return false;
        Shift(entry * origin);
        wholes[wholeCount++] = new Whole
        {
            Variable = variable,
            Entry = direction * entry,
            Value = direction * (value - origin),
            Range = upper - lower,
            Origin = origin,
            Direction = direction,
        };
        return true;
    }

    private void Shift(double term) => (Side, size) = (Side - term, size + Math.Abs(term));

    /// <summary>
    /// The term <c>Entry</c> × z, where z = <c>Direction</c> × (<c>Variable</c> − <c>Origin</c>) lies between 0 and
    /// <c>Range</c> and has <c>Value</c> at the point. A rule sets its <c>Coefficient</c> in the cut.
    /// </summary>
    internal record struct Whole(
        int Variable, int Direction, double Origin, double Entry, double Value, double Range, double Coefficient);

    /// <summary>The term <c>Entry</c> × (<c>Direction</c> × <c>Variable</c> − <c>Bound</c>) of −s.</summary>
    private readonly record struct Part(int Variable, double Entry, int Direction, VariableBound Bound);
}
