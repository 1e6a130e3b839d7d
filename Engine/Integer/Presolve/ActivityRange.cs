namespace Boxstep;

/// <summary>The least and the greatest activity that the bounds allow a row, summed to twice the digits.</summary>
internal readonly struct ActivityRange
{
    private readonly CompensatedSum least;
    private readonly CompensatedSum greatest;
    private readonly int unboundedBelow;
    private readonly int unboundedAbove;

    public ActivityRange(IntegerProgram program, int row)
    {
        foreach (var (column, entry) in program.Matrix.Row(row))
        {
            var (low, high) = Ends(program, column, entry);
            if (double.IsInfinity(low))
                unboundedBelow++;
            else
                least.AddProduct(entry, low);
            if (double.IsInfinity(high))
                unboundedAbove++;
            else
                greatest.AddProduct(entry, high);
            LeastSize += double.IsInfinity(low) ? 0 : Math.Abs(entry * low);
            GreatestSize += double.IsInfinity(high) ? 0 : Math.Abs(entry * high);
        }
    }

    public double Least => unboundedBelow > 0 ? double.NegativeInfinity : least.Value;

    public double Greatest => unboundedAbove > 0 ? double.PositiveInfinity : greatest.Value;

    /// <summary>The sum of the magnitudes of the finite terms of <see cref="Least"/>.</summary>
    public double LeastSize { get; }

    /// <summary>The same for <see cref="Greatest"/>.</summary>
    public double GreatestSize { get; }

    /// <summary>The bounds that the row and its other columns put on one term, entry × column.</summary>
    public (double Lower, double Upper) LimitsOfTerm(IntegerProgram program, int row, int column, double entry)
    {
        var (low, high) = Ends(program, column, entry);
        return (
            Rest(program.RowLower[row], greatest, unboundedAbove, entry, high, double.NegativeInfinity),
            Rest(program.RowUpper[row], least, unboundedBelow, entry, low, double.PositiveInfinity));
    }

    private static double Rest(double side, CompensatedSum sum, int unbounded, double entry, double end, double none)
    {
        if (double.IsInfinity(side) || unbounded > (double.IsInfinity(end) ? 1 : 0))
            return none;
        if (double.IsFinite(end))
            sum.AddProduct(-entry, end);
        return -sum.Minus(side);
    }

    private static (double Low, double High) Ends(IntegerProgram program, int column, double entry) => entry > 0
        ? (program.Lower[column], program.Upper[column])
        : (program.Upper[column], program.Lower[column]);
}
