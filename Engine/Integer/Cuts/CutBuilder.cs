namespace Boxstep;

/// <summary>
/// Collects the terms of a cut, and makes it fit for the relaxation: without tiny coefficients, tightened against the
/// global bounds, and in whole numbers if it can be. A cut that stays numerically doubtful, or dense, is dropped.
/// </summary>
internal sealed class CutBuilder(SeparationPoint point)
{
    /// <summary>A cut is scaled to whole coefficients only if they are then at most this.</summary>
    private const double LargestWholeCoefficient = 1000;

    /// <summary>Coefficients within this share of whole multiples are moved onto them.</summary>
    private const double WholeError = 1e-9;

    private readonly IndexedVector sum = new();
    private readonly PackedVector terms = new();
    private double side;
    private double size;

    public int Length => sum.Count;

    private Domain Domain => point.Domain;

    /// <summary>Starts the cut 0 ≤ side.</summary>
    public void Start(double newSide)
    {
        sum.Clear();
        sum.EnsureDimension(point.ColumnCount);
        (side, size) = (newSide, 0);
    }

    /// <summary>Adds a number to the left-hand side.</summary>
    public void AddConstant(double constant) => (side, size) = (side - constant, size + Math.Abs(constant));

    public void Add(int column, double coefficient) => sum.Add(column, coefficient);

    public void Add(SparseLine row, double multiple) => sum.Add(row, multiple);

    /// <summary>The cut, or null if it is of no use or not to be trusted.</summary>
    public Inequality? Finish()
    {
        if (!TryDropSmallTerms() || terms.Count == 0)
            return null;
        Tighten();
        var isIntegral = TryMakeWhole();
        if (!isIntegral)
            side += MipTolerances.RelativeEquality / 10 * size;
        var line = terms.Line;
        var norm = Math.Sqrt(VectorKernels.Dot(line.Values, line.Values));
        if (!(line.Dot(point.Values) - side > MipTolerances.LeastEfficacy * norm)
            || !(Math.Abs(side) + size <= MipTolerances.LargestDerivedBound * norm))
        {
            return null;
        }

        return new Inequality(line.Indices.ToArray(), line.Values.ToArray(), side) { IsIntegral = isIntegral };
    }

    /// <summary>A term is dropped by giving it the least value that its bounds allow.</summary>
    private bool TryDropSmallTerms()
    {
        var largest = 0.0;
        foreach (var column in sum.Indices)
            largest = Branchless.Max(largest, Math.Abs(sum[column]));
        terms.Reserve(sum.Count);
        terms.Count = 0;
        var global = Domain.GlobalBounds;
        foreach (var column in sum.Indices)
        {
            var coefficient = sum.Exact(column);
            var (weight, literal) = (Math.Abs(coefficient), BoundChange.LiteralOf(column, coefficient));
            if (weight * MipTolerances.WidestCutRange >= largest && global[literal] != -global[literal ^ 1])
                terms.Append(column, coefficient);
            else if (double.IsFinite(global[literal]))
                AddConstant(weight * global[literal]);
            else if (weight > MipTolerances.RelativeEquality * largest)
                return false;
        }

        return largest > MipTolerances.SumError;
    }

    /// <summary>No integer's coefficient need exceed the amount by which the cut can be violated at all.</summary>
    private void Tighten()
    {
        var (global, excess, magnitude) = (Domain.GlobalBounds, -side, Math.Abs(side));
        foreach (var (column, coefficient) in terms.Line)
        {
            var highest = -Math.Abs(coefficient) * global[BoundChange.LiteralOf(column, -coefficient)];
            (excess, magnitude) = (excess + highest, magnitude + Math.Abs(highest));
        }

        excess += MipTolerances.RelativeEquality * magnitude;
        for (var k = 0; k < terms.Count && excess > MipTolerances.LeastEfficacy; k++)
        {
            var (column, coefficient) = (terms.Indices[k], terms.Values[k]);
            if (Math.Abs(coefficient) * (1 - WholeError) <= excess || !Domain.IsInteger(column))
                continue;
            AddConstant((excess - Math.Abs(coefficient)) * global[BoundChange.LiteralOf(column, -coefficient)]);
            terms.Values[k] = Math.CopySign(excess, coefficient);
        }
    }

    private bool TryMakeWhole()
    {
        foreach (var column in terms.Line.Indices)
        {
            if (!Domain.IsInteger(column))
                return false;
        }

        var step = WholeMultiples.Step(terms.Line.Values, LargestWholeCoefficient, WholeError);
        if (step == 0)
            return false;
        var wholeSide = (side + MipTolerances.SumError * size) / step;
        foreach (var (column, coefficient) in terms.Line)
        {
            var change = Math.Round(coefficient / step) - coefficient / step;
            if (change != 0)
                wholeSide -= Math.Abs(change) * Domain.GlobalBounds[BoundChange.LiteralOf(column, -change)];
        }

        if (!double.IsFinite(wholeSide))
            return false;
        for (var k = 0; k < terms.Count; k++)
            terms.Values[k] = Math.Round(terms.Values[k] / step);
        (side, size) = (Math.Floor(wholeSide + MipTolerances.LeastEfficacy), size / step);
        return true;
    }
}
